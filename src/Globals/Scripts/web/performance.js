// It reads the clock of Date, so a host can replay it, and it tells nothing finer than a millisecond.
const now = Date.now;
const timeOrigin = now();
let latest = 0;

exports.performance = {
  timeOrigin,
  now: () => latest = Math.max(latest, now() - timeOrigin),
};
