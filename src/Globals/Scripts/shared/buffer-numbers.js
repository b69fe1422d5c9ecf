// Buffer's methods that read and write one number, such as readUInt16BE.
const { coded, outOfRange, checkInteger } = require('shared/errors');

function checkOffset(buffer, offset, size) {
  if (Number.isInteger(offset) && offset >= 0 && offset + size <= buffer.length) return offset;
  if (size > buffer.length && Number.isInteger(offset)) {
    throw coded(RangeError, 'ERR_BUFFER_OUT_OF_BOUNDS', 'Attempt to access memory outside buffer bounds');
  }
  return checkInteger(offset, 'offset', 0, buffer.length - size);
}

function checkValue(value, least, most) {
  if (value < least || value > most) throw outOfRange('value', `>= ${least} and <= ${most}`, value);
  return value;
}

function readInteger(buffer, offset, size, isSigned, isLittle) {
  checkOffset(buffer, offset, size);
  let value = 0;
  for (let index = 0; index < size; index++) value = value * 256 + buffer[offset + (isLittle ? size - 1 - index : index)];
  return isSigned && value >= 256 ** size / 2 ? value - 256 ** size : value;
}

function writeInteger(buffer, value, offset, size, isSigned, isLittle) {
  const range = 256 ** size;
  const least = isSigned ? -range / 2 : 0;
  let rest = Math.trunc(checkValue(+value, least, least + range - 1));
  checkOffset(buffer, offset, size);
  for (let index = 0; index < size; index++, rest = Math.floor(rest / 256)) buffer[offset + (isLittle ? index : size - 1 - index)] = rest;
  return offset + size;
}

// Node spells each unsigned method in two ways.
function add(name, read, write) {
  exports['read' + name] = exports['read' + name.replace('UInt', 'Uint')] = read;
  exports['write' + name] = exports['write' + name.replace('UInt', 'Uint')] = write;
}

function addFixed(name, size, isSigned, isLittle) {
  add(
    name,
    function (offset = 0) { return readInteger(this, offset, size, isSigned, isLittle); },
    function (value, offset = 0) { return writeInteger(this, value, offset, size, isSigned, isLittle); });
}

function addSized(name, isSigned, isLittle) {
  const checkSize = size => checkInteger(size, 'byteLength', 1, 6);
  add(
    name,
    function (offset, size) { return readInteger(this, offset, checkSize(size), isSigned, isLittle); },
    function (value, offset, size) { return writeInteger(this, value, offset, checkSize(size), isSigned, isLittle); });
}

function addViewed(name, type, size, isLittle, least, most) {
  const view = (buffer, offset) => new DataView(buffer.buffer, buffer.byteOffset + checkOffset(buffer, offset, size), size);
  add(
    name,
    function (offset = 0) { return view(this, offset)['get' + type](0, isLittle); },
    function (value, offset = 0) {
      checkValue(value, least, most);
      view(this, offset)['set' + type](0, value, isLittle);
      return offset + size;
    });
}

addFixed('Int8', 1, true);
addFixed('UInt8', 1, false);
for (const order of ['LE', 'BE']) {
  const isLittle = order === 'LE';
  for (const kind of ['Int', 'UInt']) {
    addFixed(`${kind}16${order}`, 2, kind === 'Int', isLittle);
    addFixed(`${kind}32${order}`, 4, kind === 'Int', isLittle);
    addSized(kind + order, kind === 'Int', isLittle);
  }
  addViewed('Float' + order, 'Float32', 4, isLittle);
  addViewed('Double' + order, 'Float64', 8, isLittle);
  addViewed('BigInt64' + order, 'BigInt64', 8, isLittle, -(2n ** 63n), 2n ** 63n - 1n);
  addViewed('BigUInt64' + order, 'BigUint64', 8, isLittle, 0n, 2n ** 64n - 1n);
}
