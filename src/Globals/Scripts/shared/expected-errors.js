// assert.throws and its kin. An outcome is null, or an object with what was thrown.
const native = require('native/values');
const { AssertionError, failure } = require('shared/assertion-error');
const { checkFunction, coded, wrongType, wrongValue } = require('shared/errors');

const isObject = value => typeof value === 'object' && value !== null;
const isPattern = value => native.kindOf(value) === 'RegExp';
const isThenable = value => isObject(value) && typeof value.then === 'function' && typeof value.catch === 'function';
const isErrorClass = type => type === Error || Object.prototype.isPrototypeOf.call(Error, type);
const messages = () => require('shared/assertion-messages');
const nounOf = operator => operator === 'rejects' || operator === 'doesNotReject' ? 'rejection' : 'exception';

function outcomeOf(run) {
  checkFunction(run, 'fn');
  try {
    run();
  } catch (thrown) {
    return { thrown };
  }
  return null;
}

async function outcomeOfPromise(given) {
  const isFunction = typeof given === 'function';
  const promise = isFunction ? given() : given;
  if (!isThenable(promise)) {
    throw isFunction
      ? coded(TypeError, 'ERR_INVALID_RETURN_VALUE', 'The "promiseFn" function must return a promise.')
      : wrongType('promiseFn', 'a function or a promise', given);
  }
  try {
    await promise;
  } catch (thrown) {
    return { thrown };
  }
  return null;
}

function fieldsMismatch(thrown, expected) {
  const keys = Object.keys(expected).concat(expected instanceof Error ? ['name', 'message'] : []);
  if (keys.length === 0) throw wrongValue('error', 'an object that is not empty', expected);
  const matches = key => typeof thrown[key] === 'string' && isPattern(expected[key]) && expected[key].test(thrown[key]);
  const { isDeepEqual } = require('shared/deep-equal');
  if (keys.every(key => matches(key) || (key in thrown && isDeepEqual(thrown[key], expected[key], true)))) return null;

  class Comparison {}
  const fieldsOf = owner => Object.assign(
    new Comparison(), Object.fromEntries(keys.filter(key => key in owner).map(key => [key, matches(key) ? thrown[key] : owner[key]])));
  return () => messages().messageFor('deepStrictEqual', fieldsOf(thrown), fieldsOf(expected));
}

// Null if what was thrown is as expected, and else a function that says why not.
function mismatch(thrown, expected) {
  const says = problem => () => `What was thrown ${problem}: ${thrown instanceof Error ? thrown : messages().show(thrown)}`;
  if (isPattern(expected)) return expected.test(String(thrown)) ? null : says(`does not match ${expected}`);
  if (typeof expected !== 'function') return isObject(thrown) ? fieldsMismatch(thrown, expected) : says('is not an object');
  if (expected.prototype !== undefined && thrown instanceof expected) return null;
  if (isErrorClass(expected)) return says(`is no ${expected.name}`);
  return Reflect.apply(expected, {}, [thrown]) === true ? null : says('did not make the check return true');
}

// A string in place of the expectation is the message.
function expectError(operator, outcome, given, givenMessage) {
  const [expected, message] = typeof given === 'string' ? [undefined, given] : [given ?? undefined, givenMessage];
  const isMisplaced = typeof given === 'string' ? givenMessage !== undefined : expected !== undefined && Object(expected) !== expected;
  if (isMisplaced) throw wrongType('error', 'an object, a function or a regular expression', given);
  if (outcome === null) {
    const text = `There was no ${expected?.name || nounOf(operator)}${message ? `: ${message}` : '.'}`;
    throw new AssertionError({ message: text, expected, operator });
  }

  const { thrown } = outcome;
  if (typeof given === 'string' && given === (isObject(thrown) ? thrown.message : thrown)) {
    throw coded(TypeError, 'ERR_AMBIGUOUS_ARGUMENT', 'A string is the message of the assertion, and is not compared with the error.');
  }
  const describe = expected === undefined ? null : mismatch(thrown, expected);
  if (describe) throw failure([message], { actual: thrown, expected, operator }, describe);
}

// An error of another kind than the unwanted one is passed on.
function expectNoError(operator, outcome, given, givenMessage) {
  if (outcome === null) return;
  const { thrown } = outcome;
  const [unwanted, message] = typeof given === 'string' ? [undefined, given] : [given, givenMessage];
  if (unwanted && typeof unwanted !== 'function' && !isPattern(unwanted)) {
    throw wrongType('expected', 'a function or a regular expression', unwanted);
  }
  if (unwanted && mismatch(thrown, unwanted)) throw thrown;
  const text = `${message || `There must be no ${nounOf(operator)}`}: ${thrown?.message ?? messages().show(thrown)}`;
  throw new AssertionError({ message: text, actual: thrown, expected: unwanted, operator });
}

module.exports = { outcomeOf, outcomeOfPromise, expectError, expectNoError };
