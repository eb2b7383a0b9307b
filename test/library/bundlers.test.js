import assert from 'node:assert/strict';
import { test } from 'node:test';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import * as plugins from 'oaspipe/unplugin';
import { rollup } from 'rollup';
import * as vite from 'vite';
import webpack from 'webpack';
import { Project } from '../support/project.js';
import { until } from '../support/until.js';

const project = (input = 'title: Kilns') =>
  new Project({
    'in.yaml': input,
    'pipeline.yaml': { input: 'in.yaml', output: 'api.json' },
    'main.js': "import api from './api.json';\nconsole.log(api.title);\n",
  });

const esbuildOptions = ({ dir }) => ({
  absWorkingDir: dir,
  entryPoints: ['main.js'],
  bundle: true,
  outfile: 'out.js',
  logLevel: 'silent',
  plugins: [plugins.esbuild()],
});

/** Each builds a project, and gives the bundle's text. */
const BUILDS = {
  async vite(here) {
    const build = { write: false, rollupOptions: { input: here.path('main.js') } };
    return (
      await vite.build({ root: here.dir, configFile: false, logLevel: 'silent', build, plugins: [plugins.vite()] })
    ).output[0].code;
  },
  async esbuild(here) {
    await esbuild.build(esbuildOptions(here));
    return here.read('out.js');
  },
  async rollup(here) {
    const json = { name: 'json', transform: (code, id) => (id.endsWith('.json') ? `export default ${code}` : null) };
    const bundle = await rollup({ input: here.path('main.js'), plugins: [plugins.rollup({ cwd: here.dir }), json] });
    assert.ok(bundle.watchFiles.includes(here.path('in.yaml')));
    return (await bundle.generate({})).output[0].code;
  },
  async webpack(here) {
    const stats = await promisify(webpack)({
      context: here.dir,
      mode: 'none',
      entry: './main.js',
      output: { path: here.path('dist') },
      plugins: [plugins.webpack()],
    });
    if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
    assert.ok(stats.compilation.fileDependencies.has(here.path('in.yaml')));
    return here.read('dist/main.js');
  },
};

for (const [name, build] of Object.entries(BUILDS)) {
  test(`${name} can import an output, and fails on an error`, async () => {
    assert.match(await build(project()), /Kilns/);
    await assert.rejects(build(project('title: [')), /in\.yaml:\d+:\d+: Not valid YAML/);
  });
}

test('esbuild watches the inputs', async (context) => {
  const here = project();
  const builder = await esbuild.context(esbuildOptions(here));
  context.after(() => builder.dispose());
  await builder.watch();
  await until(() => here.read('out.js'));
  here.write({ 'in.yaml': 'title: Ovens and more' });
  await until(() => here.read('out.js').includes('Ovens'));
});

test("so does Vite's development server", async (context) => {
  const here = project();
  const server = await vite.createServer({
    root: here.dir,
    configFile: false,
    logLevel: 'silent',
    server: { middlewareMode: true, ws: false },
    plugins: [plugins.vite()],
  });
  context.after(() => server.close());
  await until(() => here.read('api.json') && server.watcher.getWatched()[here.dir]?.includes('in.yaml'));
  here.write({ 'in.yaml': 'title: Ovens' });
  await until(() => here.read('api.json').includes('Ovens'));
});
