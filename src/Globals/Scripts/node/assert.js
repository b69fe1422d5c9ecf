const native = require('native/values');
const { AssertionError, failure } = require('shared/assertion-error');
const { coded, refuse, wrongType } = require('shared/errors');

const errors = () => require('shared/expected-errors');
const show = value => require('shared/assertion-messages').show(value);
const isEqual = (one, other) => one == other || (one !== one && other !== other);
const isDeepEqual = isStrict => (one, other) => require('shared/deep-equal').isDeepEqual(one, other, isStrict);

// Node quotes the source of the call, which is not at hand here.
const truth = () => function ok(actual, ...message) {
  if (!actual) throw failure(message, { actual, expected: true, operator: '==' }, () => `The value is falsy: ${show(actual)}`);
};

const comparison = (operator, holds, wanted) => function (actual, expected, ...message) {
  if (arguments.length < 2) throw coded(TypeError, 'ERR_MISSING_ARGS', 'A comparison needs two values.');
  if (holds(actual, expected) !== wanted) throw failure(message, { actual, expected, operator });
};

const matching = (operator, wanted) => (actual, expected, ...message) => {
  if (native.kindOf(expected) !== 'RegExp') throw wrongType('regexp', 'a regular expression', expected);
  if (typeof actual === 'string' && expected.test(actual) === wanted) return;
  const describe = () => `The value must be a string that ${wanted ? 'matches' : 'does not match'} ${expected}: ${show(actual)}`;
  throw failure(message, { actual, expected, operator }, describe);
};

const members = {
  AssertionError,
  equal: comparison('==', isEqual, true),
  notEqual: comparison('!=', isEqual, false),
  strictEqual: comparison('strictEqual', Object.is, true),
  notStrictEqual: comparison('notStrictEqual', Object.is, false),
  deepEqual: comparison('deepEqual', isDeepEqual(false), true),
  notDeepEqual: comparison('notDeepEqual', isDeepEqual(false), false),
  deepStrictEqual: comparison('deepStrictEqual', isDeepEqual(true), true),
  notDeepStrictEqual: comparison('notDeepStrictEqual', isDeepEqual(true), false),
  match: matching('match', true),
  doesNotMatch: matching('doesNotMatch', false),

  fail(...message) {
    throw failure(message, { operator: 'fail' }, () => 'Failed');
  },

  ifError(actual) {
    if (actual === undefined || actual === null) return;
    const text = typeof actual.message === 'string' ? actual.message || actual.name : show(actual);
    throw new AssertionError({ message: `There was an error: ${text}`, actual, expected: null, operator: 'ifError' });
  },

  throws(run, expected, message) {
    errors().expectError('throws', errors().outcomeOf(run), expected, message);
  },

  doesNotThrow(run, unwanted, message) {
    errors().expectNoError('doesNotThrow', errors().outcomeOf(run), unwanted, message);
  },

  async rejects(promise, expected, message) {
    errors().expectError('rejects', await errors().outcomeOfPromise(promise), expected, message);
  },

  async doesNotReject(promise, unwanted, message) {
    errors().expectNoError('doesNotReject', await errors().outcomeOfPromise(promise), unwanted, message);
  },
};

const assert = truth();
const strict = truth();
Object.assign(assert, members, { ok: truth(), strict });
Object.assign(strict, assert, {
  equal: members.strictEqual,
  notEqual: members.notStrictEqual,
  deepEqual: members.deepStrictEqual,
  notDeepEqual: members.notDeepStrictEqual,
});

for (const owner of [assert, strict]) refuse(owner, 'assert', ['partialDeepStrictEqual', 'Assert']);
module.exports = assert;
