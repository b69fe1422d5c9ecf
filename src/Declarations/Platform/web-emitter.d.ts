type EventName = string | symbol;
type Listener = (...args: any[]) => unknown;
interface EventEmitter {
  on(type: EventName, listener: Listener): this;
  addListener(type: EventName, listener: Listener): this;
  prependListener(type: EventName, listener: Listener): this;
  once(type: EventName, listener: Listener): this;
  prependOnceListener(type: EventName, listener: Listener): this;
  off(type: EventName, listener: Listener): this;
  removeListener(type: EventName, listener: Listener): this;
  removeAllListeners(type?: EventName): this;
  emit(type: EventName, ...args: unknown[]): boolean;
  listeners(type: EventName): Listener[];
  rawListeners(type: EventName): Listener[];
  listenerCount(type: EventName, listener?: Listener): number;
  eventNames(): EventName[];
  getMaxListeners(): number;
  setMaxListeners(count: number): this;
}
