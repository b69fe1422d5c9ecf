// AES-KW. A check value and each half block of the data are encrypted together, in six passes.
const native = require('native/crypto');
const { concat } = require('shared/encodings');

const HALF = 8;
const PASSES = 6;
const CHECK = new Uint8Array(HALF).fill(0xa6);

function mix(key, state, step, encrypts) {
  const place = HALF * (1 + (step - 1) % (state.length / HALF - 1));
  const head = new DataView(state.buffer);
  if (!encrypts) head.setUint32(4, head.getUint32(4) ^ step);
  const block = native.aesBlocks(key, concat([state.subarray(0, HALF), state.subarray(place, place + HALF)]), encrypts);
  state.set(block.subarray(0, HALF));
  state.set(block.subarray(HALF), place);
  if (encrypts) head.setUint32(4, head.getUint32(4) ^ step);
}

// Each gives undefined for data that it cannot take.
exports.wrap = (key, bytes) => {
  if (bytes.length % HALF !== 0 || bytes.length < 2 * HALF) return undefined;
  const state = concat([CHECK, bytes]);
  for (let step = 1; step <= PASSES * bytes.length / HALF; step++) mix(key, state, step, true);
  return state;
};

exports.unwrap = (key, bytes) => {
  if (bytes.length % HALF !== 0 || bytes.length < 3 * HALF) return undefined;
  const state = new Uint8Array(bytes);
  for (let step = PASSES * (bytes.length / HALF - 1); step > 0; step--) mix(key, state, step, false);
  return native.equal(state.subarray(0, HALF), CHECK) ? state.slice(HALF) : undefined;
};
