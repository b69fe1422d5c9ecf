type Binary = ArrayBuffer | ArrayBufferView;
interface DOMException extends Error { readonly code: number }
interface DOMExceptionConstructor {
  new (message?: string, name?: string | { name?: string; cause?: unknown }): DOMException;
  readonly NOT_SUPPORTED_ERR: 9;
  readonly INVALID_STATE_ERR: 11;
  readonly NETWORK_ERR: 19;
  readonly ABORT_ERR: 20;
  readonly TIMEOUT_ERR: 23;
}
interface Event {
  readonly type: string;
  readonly bubbles: boolean;
  readonly cancelable: boolean;
  readonly composed: boolean;
  readonly timeStamp: number;
  readonly isTrusted: boolean;
  readonly defaultPrevented: boolean;
  readonly target: EventTarget | null;
  readonly currentTarget: EventTarget | null;
  readonly eventPhase: number;
  composedPath(): EventTarget[];
  preventDefault(): void;
  stopImmediatePropagation(): void;
  stopPropagation(): void;
}
interface EventConstructor {
  new (type: string, options?: { bubbles?: boolean; cancelable?: boolean; composed?: boolean }): Event;
  readonly NONE: 0;
  readonly CAPTURING_PHASE: 1;
  readonly AT_TARGET: 2;
  readonly BUBBLING_PHASE: 3;
}
interface CustomEvent<Detail = any> extends Event { readonly detail: Detail }
interface CustomEventConstructor {
  new <Detail>(type: string, options?: { detail?: Detail; bubbles?: boolean; cancelable?: boolean }): CustomEvent<Detail>;
}
type EventListener = ((event: any) => unknown) | { handleEvent(event: any): unknown } | null;
type ListenerOptions = boolean | { capture?: boolean; once?: boolean; passive?: boolean; signal?: AbortSignal };
interface EventTarget {
  addEventListener(type: string, listener: EventListener, options?: ListenerOptions): void;
  removeEventListener(type: string, listener: EventListener, options?: ListenerOptions): void;
  dispatchEvent(event: Event): boolean;
}
interface EventTargetConstructor { new (): EventTarget }
interface AbortSignal extends EventTarget {
  readonly aborted: boolean;
  readonly reason: any;
  onabort: ((event: Event) => unknown) | null;
  throwIfAborted(): void;
}
type AbortSignalConstructor = (abstract new () => AbortSignal) & {
  abort(reason?: unknown): AbortSignal;
  timeout(milliseconds: number): AbortSignal;
  any(signals: Iterable<AbortSignal>): AbortSignal;
};
interface AbortController { readonly signal: AbortSignal; abort(reason?: unknown): void }
interface AbortControllerConstructor { new (): AbortController }
interface Performance { readonly timeOrigin: number; now(): number }
