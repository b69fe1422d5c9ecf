// What a failed comparison says. Values and the work of comparing their lines are bounded, so a failure stays a failure.
const native = require('native/values');

const SHOWN = { __proto__: null, depth: 100, compact: false, sorted: true, getters: true, breakLength: 80, maxLength: 20000 };
const MAX_COMPARISONS = 2500;
const MAX_SHORT = 16;
const MAX_CONTEXT = 5;

const EQUALITIES = { __proto__: null, strictEqual: 'strictly equal', deepStrictEqual: 'strictly deep-equal', deepEqual: 'deep-equal' };
const INEQUALITIES = {
  __proto__: null, notStrictEqual: 'strictly equal', notDeepStrictEqual: 'strictly deep-equal', notDeepEqual: 'deep-equal',
};

function show(value) {
  const text = native.inspect(value, SHOWN);
  return text.length < SHOWN.maxLength ? text : `${text}...`;
}

// The last item of an object has no comma.
const isSameLine = (one, other) => one === other || one === `${other},` || other === `${one},`;

// Marks the lines that are not in a longest common run. With too many, it marks all.
function markMiddle(actual, expected) {
  const isSmall = actual.length * expected.length <= MAX_COMPARISONS;
  const common = [];
  const commonFrom = (row, column) => common[row]?.[column] ?? 0;
  for (let row = actual.length - 1; isSmall && row >= 0; row--) {
    common[row] = new Array(expected.length);
    for (let column = expected.length - 1; column >= 0; column--) {
      common[row][column] = isSameLine(actual[row], expected[column])
        ? commonFrom(row + 1, column + 1) + 1
        : Math.max(commonFrom(row + 1, column), commonFrom(row, column + 1));
    }
  }

  const lines = [];
  for (let row = 0, column = 0; row < actual.length || column < expected.length;) {
    if (row < actual.length && column < expected.length && isSameLine(actual[row], expected[column])) {
      lines.push(`  ${actual[row].endsWith(',') ? actual[row] : expected[column]}`);
      row++;
      column++;
    } else if (row < actual.length && commonFrom(row + 1, column) >= commonFrom(row, column + 1)) lines.push(`+ ${actual[row++]}`);
    else lines.push(`- ${expected[column++]}`);
  }
  return lines;
}

function context(lines) {
  const kept = lines.length > MAX_CONTEXT + 2 ? [...lines.slice(0, MAX_CONTEXT), '...', lines.at(-1)] : lines;
  return kept.map(line => line === '...' ? line : `  ${line}`);
}

function difference(actual, expected) {
  const most = Math.min(actual.length, expected.length);
  let start = 0;
  let end = 0;
  while (start < most && actual[start] === expected[start]) start++;
  while (start + end < most && actual.at(-1 - end) === expected.at(-1 - end)) end++;
  const middle = markMiddle(actual.slice(start, actual.length - end), expected.slice(start, expected.length - end));
  return context(actual.slice(0, start)).concat(middle, context(actual.slice(actual.length - end))).join('\n');
}

function contrast(actual, expected) {
  const [one, other] = [show(actual), show(expected)];
  if (one === other) return `\n\nThey differ in identity, or in what is not shown:\n\n${one}\n`;
  const isShort = one.length + other.length <= MAX_SHORT && !`${one}${other}`.includes('\n');
  return isShort ? `\n\n${one} !== ${other}\n` : `\n+ actual - expected\n\n${difference(one.split('\n'), other.split('\n'))}\n`;
}

// As in Node, a message that was given is followed by the difference for a strict equality, and else stands alone.
function messageFor(operator, actual, expected, given) {
  if (given !== undefined) return operator === 'strictEqual' || operator === 'deepStrictEqual' ? given + contrast(actual, expected) : given;
  if (operator in EQUALITIES) return `The values are not ${EQUALITIES[operator]}:${contrast(actual, expected)}`;
  if (operator in INEQUALITIES) return `The values must not be ${INEQUALITIES[operator]}: ${show(actual)}`;
  return `${show(actual)} ${operator} ${show(expected)}`;
}

module.exports = { messageFor, show };
