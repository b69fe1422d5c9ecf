type Source = JailedPlatform.EventEmitter | JailedPlatform.EventTarget;
type Name = JailedPlatform.EventName;
interface EventEmitter extends JailedPlatform.EventEmitter {}
class EventEmitter {}
import Emitter = EventEmitter;
namespace EventEmitter {
  export { Emitter as EventEmitter };
  export const errorMonitor: symbol;
  export let defaultMaxListeners: number;
  export function once(source: Source, type: Name, options?: { signal?: JailedPlatform.AbortSignal }): Promise<any[]>;
  export function on(source: Source, type: Name, options?: { signal?: JailedPlatform.AbortSignal; close?: Name[] }): AsyncIterable<any[]>;
  export function listenerCount(emitter: JailedPlatform.EventEmitter, type: Name): number;
  export function getEventListeners(emitter: JailedPlatform.EventEmitter, type: Name): JailedPlatform.Listener[];
  export function setMaxListeners(count: number, ...sources: Source[]): void;
}
export = EventEmitter;
