// Node's callback forms of work that is done here at once, on the script's own clock.
const { checkFunction } = require('shared/errors');

// The callback gets the outcome in a later turn.
exports.answer = (callback, work) => {
  checkFunction(callback, 'callback');
  let outcome;
  try {
    outcome = [null, work()];
  } catch (error) {
    outcome = [error];
  }
  setImmediate(callback, ...outcome);
};

// Runs the work for its result, or for a callback if there is one.
exports.returnOrAnswer = (callback, work) => callback === undefined ? work() : exports.answer(callback, work);
