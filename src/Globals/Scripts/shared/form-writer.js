// A FormData as multipart/form-data. Invariant: no name or value can end its header or its part.
const native = require('native/fetch');
const { concat, encode } = require('shared/encodings');

const withCrLf = text => text.replaceAll('\r\n', '\n').replaceAll('\r', '\n').replaceAll('\n', '\r\n');
const quoted = text => `"${text.replaceAll('\r', '%0D').replaceAll('\n', '%0A').replaceAll('"', '%22')}"`;

// A subclass of File can give any type.
const typeOf = file => /^[\x20-\x7e]+$/.test(file.type) ? file.type : 'application/octet-stream';

exports.writeForm = form => {
  const boundary = native.boundary();
  const chunks = [];
  form.forEach((value, name) => {
    const start = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(withCrLf(name))}`;
    if (typeof value === 'string') {
      chunks.push(encode(`${start}\r\n\r\n${withCrLf(value)}\r\n`));
    } else {
      const head = `${start}; filename=${quoted(value.name)}\r\nContent-Type: ${typeOf(value)}\r\n\r\n`;
      chunks.push(encode(head), require('web/blob').bytesOfBlob(value), encode('\r\n'));
    }
  });
  chunks.push(encode(`--${boundary}--\r\n`));
  return { bytes: concat(chunks), type: `multipart/form-data; boundary=${boundary}` };
};
