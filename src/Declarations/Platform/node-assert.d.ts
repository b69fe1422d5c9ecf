type Message = string | Error;
type Expectation = RegExp | object | ((thrown: any) => boolean);
type Pending = Promise<unknown> | (() => Promise<unknown>);
function assert(value: unknown, message?: Message): asserts value;
namespace assert {
  class AssertionError extends Error {
    constructor(options: { message?: string; actual?: unknown; expected?: unknown; operator?: string });
    actual: unknown;
    expected: unknown;
    operator: string;
    generatedMessage: boolean;
    code: 'ERR_ASSERTION';
  }
  function ok(value: unknown, message?: Message): asserts value;
  function fail(message?: Message): never;
  function equal(actual: unknown, expected: unknown, message?: Message): void;
  function notEqual(actual: unknown, expected: unknown, message?: Message): void;
  function strictEqual(actual: unknown, expected: unknown, message?: Message): void;
  function notStrictEqual(actual: unknown, expected: unknown, message?: Message): void;
  function deepEqual(actual: unknown, expected: unknown, message?: Message): void;
  function notDeepEqual(actual: unknown, expected: unknown, message?: Message): void;
  function deepStrictEqual(actual: unknown, expected: unknown, message?: Message): void;
  function notDeepStrictEqual(actual: unknown, expected: unknown, message?: Message): void;
  function match(text: string, pattern: RegExp, message?: Message): void;
  function doesNotMatch(text: string, pattern: RegExp, message?: Message): void;
  function ifError(value: unknown): void;
  function throws(run: () => unknown, expected?: Expectation | string, message?: Message): void;
  function doesNotThrow(run: () => unknown, unwanted?: Expectation | string, message?: Message): void;
  function rejects(pending: Pending, expected?: Expectation | string, message?: Message): Promise<void>;
  function doesNotReject(pending: Pending, unwanted?: Expectation | string, message?: Message): Promise<void>;
  const strict: typeof assert;
}
export = assert;
