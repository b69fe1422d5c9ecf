interface Readable extends EventEmitter, AsyncIterable<any> {
  readonly destroyed: boolean;
  readonly readableEnded: boolean;
  setEncoding(encoding: string): this;
  read(size?: number): any;
  pause(): this;
  resume(): this;
  isPaused(): boolean;
  pipe<Destination extends EventEmitter>(destination: Destination, options?: { end?: boolean }): Destination;
  unpipe(destination?: EventEmitter): this;
  toArray(): Promise<any[]>;
  destroy(error?: Error): this;
}
