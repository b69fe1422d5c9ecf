// util.inspect and util.format, on the formatter that console uses.
const native = require('native/values');
const { unsupported, wrongType } = require('shared/errors');

const custom = Symbol.for('nodejs.util.inspect.custom');
const PLACEHOLDERS = 'sdifjoOc';
const BUILT_IN_CLASS = /^(Object|Boolean|Number|String|Symbol|BigInt|Date|RegExp|Function|Array|\w*Error)$/;

const defaults = Object.seal({
  showHidden: false, depth: 2, colors: false, customInspect: true, showProxy: false, maxArrayLength: 100, maxStringLength: 10000,
  breakLength: 80, compact: 3, sorted: false, getters: false, numericSeparator: false,
});

const isObject = value => typeof value === 'object' && value !== null;

function showCustom(value, levelsLeft, options) {
  const show = value[custom];

  // A prototype is no instance, so its own method does not fit it.
  if (typeof show !== 'function' || show === inspect || Object.hasOwn(value, 'constructor') && value.constructor?.prototype === value) {
    return value;
  }
  const depth = options.depth === null ? null : levelsLeft;
  const shown = Reflect.apply(show, value, [depth, { stylize: text => text, ...options }, inspect]);
  return isObject(shown) ? shown : `${shown}`;
}

// The older form is (value, showHidden, depth, colors).
function inspect(value, given, depth) {
  const options = { ...defaults };
  if (depth !== undefined) options.depth = depth;
  if (typeof given === 'boolean') options.showHidden = given;
  else if (isObject(given)) Object.assign(options, given);
  if (options.numericSeparator) throw unsupported('The option numericSeparator');
  if (typeof options.sorted === 'function') throw unsupported('A function for the option sorted');
  return native.inspect(value, options, (object, levelsLeft) => showCustom(object, levelsLeft, options));
}

inspect.custom = custom;
Object.defineProperty(inspect, 'defaultOptions', { get: () => defaults, set: given => Object.assign(defaults, given) });

// Whether the script, and not a built-in class, says how the object becomes text.
function hasOwnText(value) {
  for (let owner = value; owner !== null; owner = Object.getPrototypeOf(owner)) {
    const defines = key => Object.hasOwn(owner, key) && typeof owner[key] === 'function';
    if (!defines('toString') && !defines(Symbol.toPrimitive)) continue;
    return owner === value || !BUILT_IN_CLASS.test(Object.getOwnPropertyDescriptor(owner, 'constructor')?.value?.name);
  }
  return false;
}

function jsonOf(value) {
  try {
    return `${JSON.stringify(value)}`;
  } catch (error) {
    if (error instanceof TypeError && /circular|cyclic/i.test(error.message)) return '[Circular]';
    throw error;
  }
}

function textOf(value, options) {
  if (isObject(value)) return hasOwnText(value) ? String(value) : inspect(value, { ...options, depth: 0, compact: 3 });
  return typeof value === 'number' || typeof value === 'bigint' ? inspect(value) : String(value);
}

function fill(placeholder, value, options) {
  const number = convert => inspect(typeof value === 'symbol' ? NaN : convert(value));
  switch (placeholder) {
    case 's': return textOf(value, options);
    case 'd': return typeof value === 'bigint' ? inspect(value) : number(Number);
    case 'i': return typeof value === 'bigint' ? inspect(value) : number(parseInt);
    case 'f': return number(parseFloat);
    case 'j': return jsonOf(value);
    case 'o': return inspect(value, { ...options, showHidden: true, depth: 4 });
    case 'O': return inspect(value, options);
    default: return '';
  }
}

function formatValues(values, options) {
  const template = values[0];
  const pieces = [];
  let used = 0;
  if (typeof template === 'string' && values.length > 1) {
    let text = '';
    let start = 0;
    used = 1;
    for (let at = template.indexOf('%'); at >= 0 && at + 1 < template.length; at = template.indexOf('%', at + 2)) {
      const placeholder = template[at + 1];
      if (placeholder !== '%' && (used === values.length || !PLACEHOLDERS.includes(placeholder))) continue;
      text += template.slice(start, at) + (placeholder === '%' ? '%' : fill(placeholder, values[used++], options));
      start = at + 2;
    }
    pieces.push(text + template.slice(start));
  }
  for (const value of values.slice(used)) pieces.push(typeof value === 'string' ? value : inspect(value, options));
  return pieces.join(' ');
}

function formatWithOptions(options, ...values) {
  if (!isObject(options)) throw wrongType('inspectOptions', 'an object', options);
  return formatValues(values, options);
}

const format = (...values) => formatValues(values);

module.exports = { inspect, format, formatWithOptions };
