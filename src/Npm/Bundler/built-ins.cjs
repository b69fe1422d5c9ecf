// Decides what a package gets when it asks for one of Node's modules. As in Node, an installed package of the same name
// does not count. What is neither in the core nor listed here is missing, and the sandbox says so when it is required or used.
'use strict';
const path = require('node:path');

const quote = JSON.stringify;

// Polyfills/package.json pins these, and what they take into a bundle with them.
const POLYFILLS = new Map([
  ['os', 'os-browserify/browser.js'],
  ['punycode', 'punycode/punycode.js'],
  ['stream', 'readable-stream/lib/stream.js'],
  ['stream/promises', 'readable-stream/lib/stream/promises.js'],
  ['string_decoder', 'string_decoder/lib/string_decoder.js'],
  ['tty', 'tty-browserify/index.js'],
]);

// Other names for what the core has.
const ALIASES = new Map([
  ['console', 'console'],
  ['perf_hooks', '{ performance }'],
  ['stream/web', '{ ReadableStream, WritableStream, TransformStream, TextDecoderStream, TextEncoderStream }'],
  ['sys', 'require("util")'],
]);

// The core's streams, such as zlib's, do not inherit from the polyfill. A package that asks would take one for plain data.
const KNOW_CORE_STREAMS = `
const Stream = module.exports;
Object.defineProperty(Stream, Symbol.hasInstance, {
  configurable: true,
  writable: true,
  value(value) {
    if (Function.prototype[Symbol.hasInstance].call(this, value)) return true;
    return this === Stream && value instanceof require('events') && typeof value.pipe === 'function';
  },
});`;

// These take a permission, so a package that can do without them had better.
const GUARDED = ['fs', 'child_process'];

// polyfills is the folder that they are installed in. Without it, onLack is called for each that is needed.
module.exports = ({ core, known, namespace, polyfills, onLack, isPackageCode, find }) => ({
  name: 'built-ins',
  setup(build) {
    const glue = (kind, name) => ({ path: `${kind}/${name}`, namespace });
    const isOwnCopy = (file, name) => file.includes(path.join(path.sep, 'node_modules', name, path.sep));

    build.onResolve({ filter: /^[a-z]/ }, async args => {
      if (args.namespace === namespace && core.includes(args.path)) return { path: args.path, external: true };
      if (!isPackageCode(args)) return undefined;

      // In Node, the package that this names gives the global.
      const name = args.path === 'process/' ? 'process' : args.path.replace(/^node:/, '');
      const exists = core.includes(name) || GUARDED.includes(name) || POLYFILLS.has(name) || ALIASES.has(name);

      // A require can be a test for the module, so it must throw. An import cannot, so only a use of what it gave need fail.
      if (!exists && !(known.includes(name) && args.kind === 'import-statement')) return undefined;

      // The package's "browser" field may switch the module off, or name a stand-in.
      const found = await find(build, args, args.kind);
      if (found && !found.isFile) return core.includes(name) ? glue('optional', name) : undefined;
      if (found && !isOwnCopy(found.path, name)) return undefined;
      if (!exists) return glue('absent', name);
      if (POLYFILLS.has(name)) return glue('polyfill', name);
      return ALIASES.has(name) ? glue('alias', name) : { path: name, external: true };
    });

    build.onLoad({ filter: /./, namespace }, args => {
      const [, kind, name] = /(\w+)\/(.*)/.exec(args.path);

      // With the name, the core can say which of the module's parts a package lacks.
      const named = value => `module.exports = ${value}; require.named?.(${quote(name)}, module.exports);`;
      if (kind === 'absent') return { contents: named('{}') };
      if (kind === 'alias') return { contents: named(ALIASES.get(name)) };

      // The same file runs in Node with the module, and in a browser without it. So it works whatever the host permits.
      if (kind === 'optional') return { contents: `try { module.exports = require(${quote(name)}); } catch {}` };
      if (!polyfills) {
        onLack();
        return { contents: '' };
      }

      const file = quote(`./node_modules/${POLYFILLS.get(name)}`);
      return { contents: named(`require(${file})`) + (name === 'stream' ? KNOW_CORE_STREAMS : ''), resolveDir: polyfills };
    });
  },
});
