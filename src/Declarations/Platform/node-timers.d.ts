type Callback = (...args: any[]) => unknown;
function setTimeout(callback: Callback, delay?: number, ...args: unknown[]): number;
function setInterval(callback: Callback, delay?: number, ...args: unknown[]): number;
function setImmediate(callback: Callback, ...args: unknown[]): number;
function clearTimeout(id?: number): void;
function clearInterval(id?: number): void;
function clearImmediate(id?: number): void;
const promises: JailedPlatform.TimerPromises;
