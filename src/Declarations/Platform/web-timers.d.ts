interface TimerPromises {
  setTimeout<T = void>(delay?: number, value?: T, options?: { signal?: AbortSignal }): Promise<T>;
  setImmediate<T = void>(value?: T, options?: { signal?: AbortSignal }): Promise<T>;
  setInterval<T = void>(delay?: number, value?: T, options?: { signal?: AbortSignal }): AsyncIterable<T>;
  scheduler: { wait(delay: number, options?: { signal?: AbortSignal }): Promise<void>; yield(): Promise<void> };
}
