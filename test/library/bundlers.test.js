import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import * as plugins from 'oaspipe/unplugin';
import { rollup, watch } from 'rollup';
import * as vite from 'vite';
import webpack from 'webpack';
import { Project } from '../support/project.js';
import { slow } from '../support/slow.js';
import { until } from '../support/until.js';

const project = (input = 'title: Kilns') =>
  new Project({
    'in.yaml': input,
    'pipeline.yaml': { input: 'in.yaml', output: 'dist/v1/api.json' },
    'main.js': "import api from './dist/v1/api.json';\nconsole.log(api.title);\n",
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
    const build = { rollupOptions: { input: here.path('main.js') } };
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
      output: { path: here.path('dist'), clean: true },
      plugins: [plugins.webpack()],
    });
    if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
    assert.ok(stats.compilation.fileDependencies.has(here.path('in.yaml')));
    return here.read('dist/main.js');
  },
};

for (const [name, build] of Object.entries(BUILDS)) {
  test(`${name} can import an output, and fails on an error`, async () => {
    const here = project();
    here.write({ 'dist/old.js': '' });
    assert.match(await build(here), /Kilns/);
    assert.match(here.read('dist/v1/api.json'), /Kilns/, 'emptying dist/ spares the output');
    if (name === 'vite' || name === 'webpack') assert.equal(here.read('dist/old.js'), undefined);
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

const serve = (here) =>
  vite.createServer({
    root: here.dir,
    configFile: false,
    logLevel: 'silent',
    server: { middlewareMode: true, ws: false },
    optimizeDeps: { noDiscovery: true },
    plugins: [plugins.vite()],
  });

const watches = (server, here, name) => server.watcher.getWatched()[here.dir]?.includes(name);

test("Vite's development server serves the new output from dist/, also after an error", async (context) => {
  const here = project();
  const server = await serve(here);
  context.after(() => server.close());
  const errors = context.mock.method(server.config.logger, 'error').mock;
  const served = async () => (await server.transformRequest('/dist/v1/api.json')).code;
  await until(() => watches(server, here, 'in.yaml'));
  assert.match(await served(), /Kilns/);
  here.write({ 'in.yaml': 'title: [' });
  await until(() => errors.calls.some((call) => call.arguments[0].includes('Not valid YAML')));
  // The watcher drops a change that comes right after another.
  await sleep(100);
  here.write({ 'in.yaml': 'title: Ovens' });
  await until(async () => (await served()).includes('Ovens'));
});

function closerOf(watcher, built) {
  watcher.on('event', ({ code }) => code === 'END' && built());
  return () => watcher.close();
}

/** Each starts to watch a project, calls `built` after every build, and gives the way to stop. */
const WATCHERS = {
  async 'vite dev'(here, built) {
    const server = await serve(here);
    await until(() => watches(server, here, 'pipeline.yaml'));
    built();
    return () => server.close();
  },
  async 'vite build'(here, built) {
    const build = { watch: {}, rollupOptions: { input: here.path('main.js') } };
    const options = { root: here.dir, configFile: false, logLevel: 'silent', build, plugins: [plugins.vite()] };
    return closerOf(await vite.build(options), built);
  },
  rollup(here, built) {
    const output = { dir: here.path('dist') };
    return closerOf(
      watch({ input: here.path('main.js'), output, plugins: [plugins.rollup({ cwd: here.dir })] }),
      built,
    );
  },
  webpack(here, built) {
    const output = { path: here.path('dist'), clean: true };
    const options = { context: here.dir, mode: 'none', entry: './main.js', output, plugins: [plugins.webpack()] };
    const watching = webpack(options).watch({}, built);
    return () => new Promise((resolve) => watching.close(resolve));
  },
  async esbuild(here, built) {
    const options = esbuildOptions(here);
    options.plugins.push({ name: 'count', setup: (build) => build.onEnd(() => built()) });
    const builder = await esbuild.context(options);
    await builder.watch();
    return () => builder.dispose();
  },
};

const api = (path) => ({ openapi: '3.1.0', info: { title: 'Kilns', version: '1' }, paths: { [path]: {} } });

// Each glob's folder is the project's, which also holds the outputs and the bundle.
const GLOBS = {
  input: {
    files: { 'pipeline.yaml': { input: '**/*.api.yaml', output: 'dist/${name}.api.yaml' } },
    output: 'dist/glazes.api.api.yaml',
  },
  join: {
    files: { 'pipeline.yaml': { input: 'in.yaml', stages: [{ join: '**/*.api.yaml' }], output: 'dist/all.api.yaml' } },
    output: 'dist/all.api.yaml',
  },
  'input, without a match so far,': {
    files: { 'pipeline.yaml': { input: 'new/*/*.yaml', output: 'dist/${name}.json' } },
    output: 'dist/glazes.api.json',
  },
};

async function findsNewMatch(context, start, { files, output }) {
  const here = new Project({ ...files, 'in.yaml': api('/'), 'kilns.api.yaml': api('/kilns'), 'main.js': 'alert(1);' });
  let builds = 0;
  const stop = await start(here, () => {
    builds++;
  });
  context.after(stop);
  const comesToRest = async () => {
    const before = builds;
    await sleep(400);
    return builds > 0 && builds === before;
  };
  await until(comesToRest);
  here.write({ 'new/deep/glazes.api.yaml': api('/glazes') });
  await until(() => here.read(output)?.includes('/glazes'));
  await until(comesToRest);
}

test('a new match of a glob starts a run, and the outputs start no loop', {
  ...slow,
  concurrency: true,
}, async (context) => {
  const cases = Object.entries(WATCHERS).flatMap(([name, start]) =>
    Object.entries(GLOBS).map(([key, glob]) =>
      context.test(`${key} in ${name}`, (inner) => findsNewMatch(inner, start, glob)),
    ),
  );
  await Promise.all(cases);
});

test('an info is written to the log of Rollup', async () => {
  const here = project('title: https://ann:s3cret@kilns.example');
  here.write({ 'main.js': 'console.log(1);' });
  const logged = [];
  const onLog = (level, { message }) => logged.push(`${level} ${message}`);
  await rollup({ input: here.path('main.js'), onLog, plugins: [plugins.rollup({ cwd: here.dir, strict: true })] });
  assert.match(logged.join(), /^info .*in\.yaml:1:1: .*write\/password/);
});
