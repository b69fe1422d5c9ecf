const native = require('native/crypto');
const { answer, returnOrAnswer } = require('shared/callbacks');
const { isBinary, viewOf } = require('shared/encodings');
const { checkFunction, outOfRange, wrongType } = require('shared/errors');

const MAX_SIZE = 2 ** 31 - 1;
const INTEGER_BYTES = 6;
const INTEGER_COUNT = 256 ** INTEGER_BYTES;

function byteCount(value, name, unit, most) {
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  if (!(value >= 0 && value * unit <= most)) throw outOfRange(name, `>= 0 and <= ${Math.floor(most / unit)}`, value);
  return Math.trunc(value * unit);
}

function randomBytes(size, callback) {
  const buffer = require('shared/buffer').Buffer.alloc(byteCount(size, 'size', 1, MAX_SIZE));
  return returnOrAnswer(callback, () => native.fillRandom(buffer));
}

// The offset and the size count a typed array's elements.
function randomFillSync(target, offset = 0, size) {
  if (!isBinary(target)) throw wrongType('buf', 'an ArrayBuffer, a Buffer, a typed array or a DataView', target);
  const unit = target.BYTES_PER_ELEMENT ?? 1;
  const rest = viewOf(target).subarray(byteCount(offset, 'offset', unit, target.byteLength));
  native.fillRandom(size === undefined ? rest : rest.subarray(0, byteCount(size, 'size', unit, rest.length)));
  return target;
}

function randomFill(target, ...rest) {
  const callback = checkFunction(rest.pop(), 'callback');
  randomFillSync(target, ...rest);
  answer(callback, () => target);
}

// Numbers past the last whole multiple of the count are drawn again, or the small ones would be likelier.
function below(count) {
  for (;;) {
    const number = native.fillRandom(new Uint8Array(INTEGER_BYTES)).reduce((sum, byte) => sum * 256 + byte);
    if (number < INTEGER_COUNT - INTEGER_COUNT % count) return number % count;
  }
}

function randomInt(min, max, callback) {
  if (max === undefined || typeof max === 'function') [min, max, callback] = [0, min, max];
  if (!Number.isSafeInteger(min)) throw wrongType('min', 'a safe integer', min);
  if (!Number.isSafeInteger(max)) throw wrongType('max', 'a safe integer', max);
  if (max <= min || max - min >= INTEGER_COUNT) throw outOfRange('max', `> ${min} and < ${min + INTEGER_COUNT}`, max);
  return returnOrAnswer(callback, () => min + below(max - min));
}

module.exports = {
  randomBytes,
  randomFill,
  randomFillSync,
  randomInt,
  randomUUID: () => require('web/crypto').crypto.randomUUID(),
  getRandomValues: array => require('web/crypto').crypto.getRandomValues(array),
};
