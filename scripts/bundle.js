// Joins what tsc wrote, and the libraries that nearly every run needs, into a few files. Loading some 250 modules one
// by one takes three times as long as Node's own start. What a run may not need stays in chunks of its own.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const OUT = 'dist/bundle';
const JOINED = ['commander', 'fastest-levenshtein', 'js-yaml', 'json-p3', 'picocolors', 'unified', 'vfile', 'zod'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/**
 * js-yaml makes its parser's state with an object that starts with a spread. V8 gives each such object a shape of its
 * own, which halves the parser's speed over many files. A plain first key avoids that, and means nothing.
 */
const stableParserState = {
  name: 'stable-parser-state',
  setup({ onLoad }) {
    onLoad({ filter: /js-yaml\.mjs$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/const state = \{(?=\s*\.\.\.)/g, '$& hasStableShape: true,'),
    }));
  },
};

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
  mainFields: ['module', 'main'],
  external: Object.keys(dependencies).filter((name) => !JOINED.includes(name)),
  // The CommonJS libraries among them load Node's own modules with `require`.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  minifyWhitespace: true,
  minifySyntax: true,
  plugins: [stableParserState],
  metafile: true,
  logLevel: 'warning',
});

const folders = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
);
// The compiled validators are made of these.
folders.add('node_modules/ajv').add('node_modules/@seriousme/openapi-schema-validator');
const notices = [...folders].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.replace(/^.*node_modules\//, '')}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
});
writeFileSync(`${OUT}/LICENSES.txt`, `These files include the following libraries.\n\n${notices.join('\n\n')}`);
