// Makes a body of whatever a script gives as one.
const native = require('native/bytes');
const { Body } = require('shared/body');

const ofText = (text, type) => ({ body: new Body(native.encode(text, 'utf8')), type, isStream: false });
const ofStream = stream => ({ body: new Body(stream), type: null, isStream: true });

// The tag is looked at first, so that a class's script loads only for what may be its instance.
function ofClass(value) {
  switch (value[Symbol.toStringTag]) {
    case 'URLSearchParams':
      return ofText(`${value}`, 'application/x-www-form-urlencoded;charset=UTF-8');
    case 'FormData': {
      if (!(value instanceof require('web/form-data').FormData)) return null;
      const { bytes, type } = require('shared/form-writer').writeForm(value);
      return { body: new Body(bytes), type, isStream: false };
    }
    case 'Blob': case 'File': {
      const bytes = require('web/blob').bytesOfBlob(value);
      return bytes && { body: new Body(bytes, true), type: value.type, isStream: false };
    }
    case 'ReadableStream': {
      const state = require('web/readable-stream').stateOf(value);
      if (state?.isDisturbed || state?.reader) throw new TypeError('A body cannot be a stream that is locked or has been read.');
      return state && ofStream(value);
    }
    default:
      return null;
  }
}

function ofObject(value) {
  const { isBinary, viewOf } = require('shared/encodings');
  if (isBinary(value)) return { body: new Body(new Uint8Array(viewOf(value))), type: null, isStream: false };
  const known = ofClass(value);
  if (known || typeof value[Symbol.asyncIterator] !== 'function') return known;
  return ofStream(require('shared/stream-sources').ofChunks(value));
}

// Gives { body, type, isStream }. fetch refuses an object that would be sent as "[object Object]", which nobody means.
exports.extract = (value, isForFetch) => {
  const isObject = typeof value === 'object';
  const found = isObject && ofObject(value);
  if (found) return found;
  const text = `${value}`;
  if (isForFetch && isObject && text.startsWith('[object ')) {
    const expected = 'a string, binary data, a Blob, a FormData, a URLSearchParams or a stream';
    throw require('shared/errors').wrongType('body', expected, value);
  }
  return ofText(text, 'text/plain;charset=UTF-8');
};
