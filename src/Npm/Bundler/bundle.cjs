// Bundles the packages installed in the current folder, as job.json says, into bundle.js, and lists the polyfills that it
// took in polyfills.json. No package code runs here.
// Invariant: every file that enters the bundle lies under node_modules. A failure is printed as JSON.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');
const builtIns = require('./built-ins.cjs');
const withOwners = require('./owners.cjs');

const root = fs.realpathSync('.');
const installed = path.join(root, 'node_modules') + path.sep;
const job = JSON.parse(fs.readFileSync('job.json', 'utf8'));
const probe = Symbol('probe');
const missing = [];
const quote = JSON.stringify;

// The folder's name is random. esbuild works from the folder above, so that every path which it prints starts with this.
const mark = path.basename(root) + '/';
const tableSpace = mark + 'table';
const polyfillFolder = 'node_modules/.polyfills/';
const syntax = { target: 'es2024', supported: { 'dynamic-import': false } };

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
  return found.errors.length === 0 && (!isFile || isInstalled(found.path)) ? { ...found, isFile } : undefined;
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
      args.kind === 'entry-point' || args.namespace === tableSpace ? { path: args.path, namespace: tableSpace } : undefined);

    build.onLoad({ filter: /^jailed:entries$/, namespace: tableSpace }, async () => {
      const rows = [];
      for (const [specifier, target] of Object.entries(job.entries)) {
        rows.push(`${quote(specifier)}: () => require(${quote(target)})`);
        if (job.imported.includes(specifier) && await isDual(target)) {
          rows.push(`${quote(`import:${specifier}`)}: () => require(${quote(`jailed:import:${target}`)}).names`);
        }
      }

      return { contents: `module.exports = {\n${rows.join(',\n')}\n};`, resolveDir: root };
    });

    build.onLoad({ filter: /^jailed:import:/, namespace: tableSpace }, args => ({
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

// The package that a file came in. One may have a node_modules of its own making, so only npm's lock files can tell.
function readOwners(...folders) {
  const owners = new Map();
  for (const folder of folders) {
    for (const [place, { name, version }] of Object.entries(JSON.parse(fs.readFileSync(folder + 'package-lock.json', 'utf8')).packages)) {
      if (place) owners.set(folder + place, `${name ?? place.split('node_modules/').at(-1)}@${version}`);
    }
  }

  const ownerOf = file => owners.get(file) ?? (file.includes('/') ? ownerOf(file.slice(0, file.lastIndexOf('/'))) : '');
  return ownerOf;
}

async function bundle() {
  let lacksPolyfills = false;
  if (job.polyfills) fs.cpSync(job.polyfills, polyfillFolder, { recursive: true });
  const nodeModules = builtIns({
    core: job.core,
    known: job.known,
    namespace: mark + 'node',
    polyfills: job.polyfills && path.join(root, polyfillFolder),
    onLack: () => lacksPolyfills = true,
    isPackageCode: args => args.pluginData !== probe && args.importer.startsWith(installed),
    find,
  });

  const { outputFiles, metafile } = await esbuild.build({
    ...syntax,
    entryPoints: ['jailed:entries'],
    absWorkingDir: path.dirname(root),
    write: false,
    metafile: true,
    bundle: true,
    format: 'cjs',
    platform: 'browser',
    define: { 'process.env.NODE_ENV': '"production"' },
    loader: { '.css': 'empty' },

    // A build for workers needs no DOM. Without a list, esbuild prefers builds that Node never loads.
    conditions: ['worker'],

    // Without this, esbuild reads a tsconfig.json from folders above.
    tsconfigRaw: '{}',
    legalComments: 'eof',
    logLevel: 'silent',
    plugins: [table, selfReference, nodeModules, confine],
  });
  if (missing.length > 0) return fail({ missing: missing[0] });
  if (lacksPolyfills) return fail({ lacks: 'polyfills' });

  // Names stay, since stack traces show them and code can read them.
  const minify = async text => (await esbuild.transform(text, { ...syntax, minifyWhitespace: true, logLevel: 'silent' })).code;
  const ownerOf = job.polyfills ? readOwners('', polyfillFolder) : readOwners('');
  fs.writeFileSync('bundle.js', await withOwners(outputFiles[0].text, mark, ownerOf, job.minify ? minify : text => text));
  const taken = Object.keys(metafile.inputs).filter(file => file.startsWith(mark + polyfillFolder));
  fs.writeFileSync('polyfills.json', quote(taken.map(file => ownerOf(file.slice(mark.length)))));
}

bundle().catch(failure => {
  const { text, location } = failure.errors?.[0] ?? { text: failure.message };
  fail({ error: (location ? `${location.file}:${location.line}: ${text}` : text).replaceAll(mark, '') });
});
