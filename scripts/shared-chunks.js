// esbuild makes a chunk for each set of entry points that share a module, and every dynamic import is an entry point.
// Left alone, that gives a run some eighty chunks, and Node pays for each. So each dynamic import is made to reach all
// of what is usually loaded with it, which then stays together.
import { readdirSync, readFileSync } from 'node:fs';
import { posix, relative, resolve, sep } from 'node:path';

const NAMESPACE = 'lazy';

const modulesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.js'))
    .map((name) => posix.join(folder, ...name.split(sep)))
    .sort();

/** The modules to load before one that is imported on demand. */
function sharedWith(path) {
  const runner = ['dist/pipeline/invocation.js', 'dist/pipeline/run.js'];
  const readsOpenApi = /^dist\/(?:stages|openapi)\//.test(path) && path !== 'dist/stages/overlay.js';
  return readsOpenApi ? [...runner, ...modulesIn('dist/openapi/model'), ...modulesIn('dist/openapi/meaning')] : runner;
}

function entryFor(path) {
  const lines = [...sharedWith(path).map((shared) => `import './${shared}';`), `export * from './${path}';`];
  if (/^export default /m.test(readFileSync(path, 'utf8'))) lines.push(`export { default } from './${path}';`);
  return lines.join('\n');
}

export const sharedChunks = {
  name: 'shared-chunks',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      if (kind !== 'dynamic-import') return undefined;
      return { path: relative('.', resolve(resolveDir, path)).replaceAll(sep, '/'), namespace: NAMESPACE };
    });
    onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({ contents: entryFor(path), resolveDir: resolve() }));
  },
};
