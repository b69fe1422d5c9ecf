// What modules see as process. It tells nothing of the machine, and changes nothing outside the call.
// A package that finds versions.node goes on to files, threads and addons, so there is none. One that only compares
// version takes its newest path.
const errors = () => require('shared/errors');
const elapsed = () => require('web/performance').performance.now();

function nextTick(callback, ...values) {
  if (typeof callback !== 'function') errors().checkFunction(callback, 'callback');
  queueMicrotask(() => Reflect.apply(callback, undefined, values));
}

function hrtime(earlier) {
  const milliseconds = elapsed();
  const seconds = Math.floor(milliseconds / 1000) - (earlier?.[0] ?? 0);
  const nanoseconds = milliseconds % 1000 * 1e6 - (earlier?.[1] ?? 0);
  return nanoseconds < 0 ? [seconds - 1, nanoseconds + 1e9] : [seconds, nanoseconds];
}

hrtime.bigint = () => BigInt(elapsed()) * 1000000n;

const process = {
  title: 'browser',
  browser: true,
  platform: 'browser',
  version: 'v22.0.0',
  versions: {},
  env: {},
  argv: [],
  execArgv: [],
  pid: 1,
  nextTick,
  hrtime,
  uptime: () => elapsed() / 1000,
  cwd: () => '/',
  emitWarning() {},
  exit() { throw errors().unsupported('process.exit'); },
  chdir() { throw errors().unsupported('process.chdir'); },

  // No event ever happens, so no listener is kept.
  emit: () => false,
  listeners: () => [],
  listenerCount: () => 0,
};

process.on = process.once = process.addListener = process.prependListener = process.prependOnceListener = () => process;
process.off = process.removeListener = process.removeAllListeners = process.setMaxListeners = process.on;

module.exports = process;
