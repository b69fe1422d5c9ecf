// The methods of console that are more than one line of the log.
const native = require('native/log');

const MAX_ROWS = 100;
const MAX_COLUMNS = 20;
const counts = new Map();
const starts = new Map();
let depth = 0;

const elapsed = start => require('web/performance').performance.now() - start;
const durationText = time => time < 1000 ? `${time}ms` : `${(time / 1000).toFixed(3)}s`;

function logTime(method, label, values) {
  if (!starts.has(label)) return native.warn('%s', `No such label '${label}' for console.${method}()`);
  return native.log('%s: %s', label, durationText(elapsed(starts.get(label))), ...values);
}

function group(...labels) {
  if (labels.length > 0) native.log(...labels);
  native.indent(++depth * 2);
}

const isObject = value => typeof value === 'object' && value !== null;
const firstKeys = (value, count) => Array.isArray(value) || ArrayBuffer.isView(value)
  ? Array.from({ length: Math.min(value.length, count) }, (_, index) => `${index}`)
  : Object.keys(value).slice(0, count);

// The heading, and then a list of cells for each row.
function cellsOf(data, wanted) {
  if (data instanceof Map || data instanceof Set) {
    const isMap = data instanceof Map;
    const rowOf = (entry, index) => [`${index}`, ...(isMap ? entry : [entry[0]]).map(native.cell)];
    return [['(iteration index)', ...isMap ? ['Key'] : [], 'Values'], ...data.entries().take(MAX_ROWS).map(rowOf)];
  }
  const rows = firstKeys(data, MAX_ROWS).map(key => ({ key, item: data[key] }));
  const found = () => rows.flatMap(row => isObject(row.item) ? firstKeys(row.item, MAX_COLUMNS) : []);
  const columns = Array.from(new Set(wanted?.slice(0, MAX_COLUMNS).map(String) ?? found())).slice(0, MAX_COLUMNS);
  const hasValues = wanted === undefined && rows.some(row => !isObject(row.item));
  const rowOf = ({ key, item }) => [
    key,
    ...columns.map(name => isObject(item) && Object.hasOwn(item, name) ? native.cell(item[name]) : ''),
    ...hasValues ? [isObject(item) ? '' : native.cell(item)] : [],
  ];
  return [['(index)', ...columns, ...hasValues ? ['Values'] : []], ...rows.map(rowOf)];
}

function table(data, columns) {
  if (!isObject(data)) return native.log(data);
  const cells = cellsOf(data, columns);
  const widths = cells[0].map((_, column) => Math.max(...cells.map(row => row[column].length)));
  const rule = (left, middle, right) => left + widths.map(width => '─'.repeat(width + 2)).join(middle) + right;
  const lines = cells.map(row => `│ ${row.map((cell, column) => cell.padEnd(widths[column])).join(' │ ')} │`);
  const text = [rule('┌', '┬', '┐'), lines[0], rule('├', '┼', '┤'), ...lines.slice(1), rule('└', '┴', '┘')].join('\n');
  const size = data instanceof Map || data instanceof Set ? data.size : data.length ?? Object.keys(data).length;
  return native.log('%s', size > MAX_ROWS ? `${text}\n... ${size - MAX_ROWS} more` : text);
}

// A format stays in front, so that its placeholders are still filled.
function headed(heading, values) {
  if (typeof values[0] === 'string') return [`${heading}: ${values[0]}`, ...values.slice(1)];
  return [heading, ...values];
}

module.exports = {
  table,
  group,
  groupCollapsed: group,

  groupEnd() {
    depth = Math.max(depth - 1, 0);
    native.indent(depth * 2);
  },

  assert(condition, ...values) {
    if (!condition) native.warn(...headed('Assertion failed', values));
  },

  // Lines that were logged have left the script.
  clear() {},

  dir: value => native.log('%O', value),

  trace(...values) {
    const frames = new Error().stack.split('\n').slice(1);
    native.error(...headed('Trace', values), ...frames.length > 0 ? [`\n${frames.join('\n')}`] : []);
  },

  count(label = 'default') {
    const name = `${label}`;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    native.log('%s: %d', name, counts.get(name));
  },

  countReset(label = 'default') {
    if (!counts.delete(`${label}`)) native.warn('%s', `Count for '${label}' does not exist`);
  },

  time(label = 'default') {
    if (starts.has(`${label}`)) native.warn('%s', `Label '${label}' already exists for console.time()`);
    else starts.set(`${label}`, elapsed(0));
  },

  timeLog: (label = 'default', ...values) => logTime('timeLog', `${label}`, values),

  timeEnd(label = 'default') {
    logTime('timeEnd', `${label}`, []);
    starts.delete(`${label}`);
  },
};
