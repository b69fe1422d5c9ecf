// Bundles the packages installed in the current folder, as job.json says, into bundle.js. No package code runs here.
// Invariant: every file that enters the bundle lies under node_modules. A failure is printed as JSON.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');

const root = fs.realpathSync('.');
const installed = path.join(root, 'node_modules') + path.sep;
const job = JSON.parse(fs.readFileSync('job.json', 'utf8'));
const probe = Symbol('probe');
const missing = [];

const isInstalled = file => fs.realpathSync(file).startsWith(installed);

const confine = {
  name: 'confine',
  setup(build) {
    build.onResolve({ filter: /\.node$/ }, args => /[\\/]/.test(args.path) ? { path: args.path, external: true } : undefined);

    build.onResolve({ filter: /^[^./]/ }, async args => {
      if (args.pluginData === probe) return undefined;
      const find = async kind => {
        const found = await build.resolve(args.path, { kind, importer: args.importer, resolveDir: args.resolveDir, pluginData: probe });

        // What a package's "browser" field switches off is found, but is no file.
        const isFile = path.isAbsolute(found.path) && fs.existsSync(found.path);
        return found.errors.length === 0 && (!isFile || isInstalled(found.path)) ? found : undefined;
      };
      if (await find(args.kind)) return undefined;

      // Some packages offer only an ES module.
      const asModule = await find('import-statement');
      if (asModule) return { path: asModule.path, sideEffects: asModule.sideEffects };

      // Node's own modules and missing ones are left to the sandbox's require, so they fail only if they are used.
      if (!args.importer.startsWith(installed)) missing.push(args.path);
      return { path: args.path, external: true };
    });

    build.onLoad({ filter: /./, namespace: 'file' }, args => {
      if (!args.path.startsWith(installed) && !fs.existsSync(args.path)) return undefined;
      if (fs.existsSync(args.path) && !isInstalled(args.path)) return { errors: [{ text: 'it refers to a file outside the installed packages' }] };
      return args.path.endsWith('.node') ? { contents: 'module.exports = require("./addon.node")' } : undefined;
    });
  },
};

const table = Object.entries(job.entries).map(([specifier, target]) => `${JSON.stringify(specifier)}: () => require(${JSON.stringify(target)})`);

function fail(failure) {
  console.log(JSON.stringify(failure));
  process.exitCode = 1;
}

esbuild.build({
  stdin: { contents: `module.exports = {\n${table.join(',\n')}\n};`, resolveDir: root, sourcefile: 'entries.js' },
  absWorkingDir: root,
  outfile: 'bundle.js',
  bundle: true,
  format: 'cjs',
  platform: 'browser',
  target: 'es2024',
  supported: { 'dynamic-import': false },
  define: { 'process.env.NODE_ENV': '"production"' },
  loader: { '.css': 'empty' },

  // Without these, esbuild prefers builds that Node never loads, and reads a tsconfig.json from folders above.
  conditions: [],
  tsconfigRaw: '{}',

  // Names stay, since stack traces show them and code can read them.
  minifyWhitespace: job.minify,
  legalComments: 'eof',
  logLevel: 'silent',
  plugins: [confine],
}).then(
  () => missing.length > 0 && fail({ missing: missing[0] }),
  failure => {
    const { text, location } = failure.errors?.[0] ?? { text: failure.message };
    fail({ error: location ? `${location.file}:${location.line}: ${text}` : text });
  });
