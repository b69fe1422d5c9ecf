const { tag } = require('shared/classes');
const { wrongType } = require('shared/errors');
const { makeIterable, needArguments } = require('shared/pairs');

const textOf = value => `${value}`.toWellFormed();

// A value is text or a File.
function valueOf(value, fileName, count) {
  needArguments(count, 2);
  const blobs = typeof value === 'object' && value?.[Symbol.toStringTag] ? require('web/blob') : null;
  const bytes = blobs?.bytesOfBlob(value);
  if (!bytes) {
    if (count > 2) throw wrongType('value', 'a Blob, since it has a file name', value);
    return textOf(value);
  }
  const isFile = value instanceof blobs.File;
  if (isFile && fileName === undefined) return value;
  const options = { type: value.type, lastModified: isFile ? value.lastModified : undefined };
  return blobs.fileOver(bytes, fileName === undefined ? 'blob' : fileName, options);
}

function nameOf(name, count) {
  needArguments(count, 1);
  return textOf(name);
}

class FormData {
  #pairs = [];

  static {
    makeIterable(FormData, form => form.#pairs);
  }

  constructor(form = undefined) {
    if (form !== undefined) throw wrongType('form', 'undefined, since there is no DOM', form);
  }

  append(name, value, fileName = undefined) {
    this.#pairs.push([textOf(name), valueOf(value, fileName, arguments.length)]);
  }

  set(name, value, fileName = undefined) {
    const added = [textOf(name), valueOf(value, fileName, arguments.length)];
    const index = this.#pairs.findIndex(pair => pair[0] === added[0]);
    this.#pairs[index < 0 ? this.#pairs.length : index] = added;
    this.#pairs = this.#pairs.filter(pair => pair === added || pair[0] !== added[0]);
  }

  delete(name) {
    const wanted = nameOf(name, arguments.length);
    this.#pairs = this.#pairs.filter(pair => pair[0] !== wanted);
  }

  get(name) { return this.#find(nameOf(name, arguments.length))?.[1] ?? null; }
  has(name) { return this.#find(nameOf(name, arguments.length)) !== undefined; }

  getAll(name) {
    const wanted = nameOf(name, arguments.length);
    return this.#pairs.filter(pair => pair[0] === wanted).map(pair => pair[1]);
  }

  #find(name) { return this.#pairs.find(pair => pair[0] === name); }
}

tag(FormData);
exports.FormData = FormData;
