// Joins what tsc wrote into a few files. Loading some 250 modules one by one takes three times as long as Node's own
// start. What a run may not need stays in chunks of its own.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { noticesFor } from './notices.js';
import { sharedChunks } from './shared-chunks.js';

const OUT = 'dist/bundle';

/** Libraries whose many files would slow every start. A user cannot update them, so docs/builds.md names each. */
const EMBEDDED = ['unified', 'zod'];

/**
 * Before Node imports a CommonJS file it scans it for its exports, which takes longer than `require` takes to load it.
 * js-yaml has an ES module too, but Node 20 gives that one's parser state a new hidden class for each file.
 */
const COMMON_JS = ['commander', 'fastest-levenshtein', 'js-yaml', 'json-p3', 'picocolors'];

/** Importing a module of Node's own reads all of its exports, and so loads the parts that it would have put off. */
const BUILT_IN = ['node:fs', 'node:v8'];

const require = createRequire(import.meta.url);

/** A module with plain constants for exports. The ones that esbuild would make are getters, and slow in a hot loop. */
function wrapperOf(path) {
  const names = Object.keys(require(path)).filter((name) => name !== 'default');
  const constants = names.map((name) => `export const ${name} = /* @__PURE__ */ exported('${name}');`);
  return [
    `const all = require('${path}');`,
    'const exported = (name) => all[name];',
    'export default all;',
    ...constants,
  ].join('\n');
}

const requireCommonJs = {
  name: 'require-common-js',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: new RegExp(`^(${[...COMMON_JS, ...BUILT_IN].join('|')})$`) }, ({ path, namespace }) =>
      namespace === 'required' ? { path, external: true } : { path, namespace: 'required' },
    );
    onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({ contents: wrapperOf(path) }));
  },
};

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync(OUT, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    cli: 'dist/cli/main.js',
    index: 'dist/index.js',
    unified: 'dist/unified.js',
    unplugin: 'dist/unplugin.js',
  },
  outdir: OUT,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies).filter((name) => !EMBEDDED.includes(name)),
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  minifyWhitespace: true,
  minifySyntax: true,
  sourcemap: process.argv.includes('--source-maps'),
  sourcesContent: false,
  plugins: [requireCommonJs, sharedChunks],
  metafile: true,
  logLevel: 'warning',
});

writeFileSync(`${OUT}/LICENSES.txt`, noticesFor(Object.keys(metafile.inputs)));
// For the tests. It is not shipped.
writeFileSync('dist/bundle.meta.json', JSON.stringify(metafile));
