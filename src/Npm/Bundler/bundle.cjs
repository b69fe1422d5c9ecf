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
const quote = JSON.stringify;

const isInstalled = file => fs.realpathSync(file).startsWith(installed);
const isAddon = file => file.endsWith('.node');
const packageOf = specifier => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

function manifestOf(folder) {
  try {
    return JSON.parse(fs.readFileSync(path.join(installed, folder, 'package.json'), 'utf8').trimStart());
  } catch {
    // The error would name the host's paths, and esbuild reports a broken package.json itself.
    return {};
  }
}

async function find(build, { path: target, importer, resolveDir }, kind) {
  const found = await build.resolve(target, { kind, importer, resolveDir, pluginData: probe });

  // What a package's "browser" field switches off is found, but is no file.
  const isFile = path.isAbsolute(found.path) && fs.existsSync(found.path);
  return found.errors.length === 0 && (!isFile || isInstalled(found.path)) ? found : undefined;
}

// The table of the bundle. Each specifier has a function that gives what require gives. An imported one has a second,
// under 'import:' and its name, that gives the namespace, if its package exports another file for import.
const table = {
  name: 'table',
  setup(build) {
    const isDual = async target => {
      // As in Node, only "exports" can make a difference. The field "module" does not.
      if (!manifestOf(packageOf(target)).exports) return false;
      const request = { path: target, resolveDir: root };
      const required = await find(build, request, 'require-call');
      const imported = await find(build, request, 'import-statement');
      return required && imported && required.path !== imported.path && !isAddon(imported.path);
    };

    build.onResolve({ filter: /^jailed:/ }, args =>
      args.kind === 'entry-point' || args.namespace === 'table' ? { path: args.path, namespace: 'table' } : undefined);

    build.onLoad({ filter: /^jailed:entries$/, namespace: 'table' }, async () => {
      const rows = [];
      for (const [specifier, target] of Object.entries(job.entries)) {
        rows.push(`${quote(specifier)}: () => require(${quote(target)})`);
        if (job.imported.includes(specifier) && await isDual(target)) {
          rows.push(`${quote(`import:${specifier}`)}: () => require(${quote(`jailed:import:${target}`)}).names`);
        }
      }

      return { contents: `module.exports = {\n${rows.join(',\n')}\n};`, resolveDir: root };
    });

    build.onLoad({ filter: /^jailed:import:/, namespace: 'table' }, args => ({
      contents: `export * as names from ${quote(args.path.slice('jailed:import:'.length))};`,
      resolveDir: root,
    }));
  },
};

// A further version of a package lies under an alias, where its own name would lead to the first version.
const selfReference = {
  name: 'self-reference',
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, async args => {
      if (args.pluginData === probe || !args.importer.startsWith(installed)) return undefined;
      const [folder, ...inside] = args.importer.slice(installed.length).split(path.sep);
      const name = packageOf(args.path);
      if (job.aliases[folder] !== name || inside.includes('node_modules')) return undefined;

      // With "exports", esbuild finds the package itself.
      const manifest = manifestOf(folder);
      if (manifest.exports || manifest.dependencies?.[name]) return undefined;
      const found = await find(build, { ...args, path: folder + args.path.slice(name.length) }, 'require-call');
      return found && { path: found.path, sideEffects: found.sideEffects };
    });
  },
};

const confine = {
  name: 'confine',
  setup(build) {
    // Such a name may also mean tree.node.js. An addon is left to the sandbox's require, which stops the call.
    build.onResolve({ filter: /[\\/].*\.node$/ }, async args => {
      if (args.pluginData === probe) return undefined;
      const found = await find(build, args, args.kind) ?? await find(build, args, 'import-statement');
      const meansAddon = isAddon(args.importer) || (found ? isAddon(found.path) : args.importer.startsWith(installed));
      return meansAddon ? { path: args.path, external: true } : undefined;
    });

    build.onResolve({ filter: /^[^./]/ }, async args => {
      if (args.pluginData === probe || await find(build, args, args.kind)) return undefined;

      // Some packages offer only an ES module.
      const asModule = await find(build, args, 'import-statement');
      if (asModule) return { path: asModule.path, sideEffects: asModule.sideEffects };

      // Node's own modules and missing ones are left to the sandbox's require, so they fail only if they are used.
      if (!args.importer.startsWith(installed)) missing.push(args.path);
      return { path: args.path, external: true };
    });

    build.onLoad({ filter: /./, namespace: 'file' }, args => {
      if (!args.path.startsWith(installed) && !fs.existsSync(args.path)) return undefined;
      if (fs.existsSync(args.path) && !isInstalled(args.path)) {
        return { errors: [{ text: 'it refers to a file outside the installed packages' }] };
      }

      return isAddon(args.path) ? { contents: 'module.exports = require("./addon.node")' } : undefined;
    });
  },
};

function fail(failure) {
  console.log(JSON.stringify(failure));
  process.exitCode = 1;
}

esbuild.build({
  entryPoints: ['jailed:entries'],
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
  plugins: [table, selfReference, confine],
}).then(
  () => missing.length > 0 && fail({ missing: missing[0] }),
  failure => {
    const { text, location } = failure.errors?.[0] ?? { text: failure.message };
    fail({ error: location ? `${location.file}:${location.line}: ${text}` : text });
  });
