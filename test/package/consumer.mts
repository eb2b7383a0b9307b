// Compiled and run against the installed package, without Node's types or any bundler.
import { defineStage, run } from 'oaspipe';
import { parse, stage, stringify } from 'oaspipe/unified';
import { vite } from 'oaspipe/unplugin';
import { unified } from 'unified';

const own = defineStage({ run: (document, _options, { walk }) => walk(document, { enter: ({ kind }) => kind !== 'Schema' }) });
const file = await unified().use(parse).use(stage('prune')).use(own).use(stringify).process('openapi: 3.1.0\n');
const pipeline = { input: 'openapi.yaml', output: 'out.json', stages: [{ include: 'builtin:public-release' }] };
const { ok } = await run(pipeline, { write: false });

if (!ok || String(file) !== 'openapi: 3.1.0\n' || vite().name !== 'oaspipe') throw new Error('The library does not work.');
