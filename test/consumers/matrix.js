// The inputs, and the variants of each that the tools are given.
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { load } from 'js-yaml';
import { run } from '../../dist/bundle/index.js';

/** Paths under OASPIPE_TEST_DATA. */
export const INPUTS = {
  optionals: 'acceptance/consumers/optionals.yaml',
  enums: 'acceptance/consumers/enums.yaml',
  museum: 'real/museum/openapi.yaml',
  nakadi: 'real/nakadi/nakadi-event-bus-api.yaml',
  storage: 'real/autorest/storage.json',
  xml: 'real/autorest/xml-service.json',
  openai: 'real/openai/openapi.yaml',
};

export const PROFILES = ['exact', 'codegen'];
export const STYLES = ['union', 'examples', 'closed'];
export const VARIANTS = [...PROFILES, ...STYLES];

async function through(text, extension, stages) {
  const input = `input${extension}`;
  const { outputs, diagnostics } = await run({ input, stages, output: 'output.json' }, { files: { [input]: text } });
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (!outputs[0]?.text) throw new Error(`oaspipe failed: ${errors.map(({ message }) => message).join(' ')}`);
  return JSON.stringify(JSON.parse(outputs[0].text), null, 1);
}

/** What the outputs are compared with, as JSON. Some of the tools do not read 2.0, so that is taken up to 3.0. */
export function readInput(path) {
  // The decoder drops a byte order mark.
  const text = new TextDecoder().decode(readFileSync(path));
  return through(text, extname(path), load(text).swagger ? [{ upgrade: '3.0' }] : []);
}

/** The output of a variant. A 3.0 input is taken up to 3.1 before it is taken down. */
export function variantOf(input, variant) {
  if (STYLES.includes(variant)) return through(input, '.json', [{ 'expand-enums': variant }]);
  const upgrade = JSON.parse(input).openapi < '3.1' ? [{ upgrade: '3.1' }] : [];
  return through(input, '.json', [...upgrade, { downgrade: { to: '3.0', profile: variant } }]);
}
