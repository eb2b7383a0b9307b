// The cases are only worth what their runner can see. Each case here must fail.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { casesIn } from './format.js';
import { runCase } from './run-case.js';

const TEXT = `text: "openapi: 3.1.0\\ninfo: {title: T, version: '1'}\\npaths: {}\\n"`;
const RETITLE = 'actions: [{target: $.info, update: {title: Ovens}}]';
const STRING = 'schemas: {A: {type: string}}';

const MALFORMED = [
  ['stage: [prune], expect: {exit: 0}', /Unrecognized key: "stage"/],
  ['expect: {lack: [a]}', /Unrecognized key: "lack"/],
  ['baseline: {schema: {}}, expect: {exit: 0}', /Unrecognized key: "schema"/],
  ['stages: [prune]', /at expect/],
  ['expect: {}', /expects nothing/],
  ['expect: {lacks: []}', /at expect.lacks/],
  ['expect: {has: Kilns}', /at expect.has/],
  ['expect: {at: {}}', /is empty/],
  ['expect: {missing: [paths]}', /at expect.missing/],
  ['expect: {exit: 1, lacks: [a]}', /no output to check/],
  ['args: [--strikt], expect: {exit: 0}', /--strikt/],
  ['schemas: {A: !rf B }, expect: {exit: 0}', /!rf/],
  [`${TEXT}, ${STRING}, expect: {exit: 0}`, /`text` replaces/],
  ['overlay: 1.0.0, expect: {exit: 0}', /needs `actions`/],
  ['files: {pipeline.yaml: {}}, stages: [prune], expect: {exit: 0}', /replaces `stages`/],
];

const UNMET = [
  ['expect: {exit: 1}', /exit code is 0/],
  ['stages: [prun], expect: {exit: 1}', /exit code is 2/],
  ['schemas: {A: {$ref: a.yaml}}, expect: {orStops: Ovens}', /exit code is 1/],
  ['expect: {says: [Ovens]}', /No message has "Ovens"/],
  ['pipeline: {output: other.yaml}, expect: {exit: 0}', /did not write/],
  [`${TEXT}, ${RETITLE}, expect: {same: true}`, /Ovens/],
  ['expect: {text: Ovens}', /Ovens/],
  ['expect: {has: [Ovens]}', /lacks "Ovens"/],
  ['expect: {lacks: [Kilns]}', /has "Kilns"/],
  ['expect: {matches: Ovens}', /Ovens/],
  ['expect: {at: {/info/title: Ovens}}', /Ovens/],
  ['expect: {missing: [/info/title]}', /Kilns/],
  [`${STRING}, expect: {accepts: {A: [1]}}`, /A rejects \[1\]/],
  [`openapi: 3.0.3, ${STRING}, expect: {rejects: {A: [a]}}`, /A accepts \["a"\]/],
  [`${STRING}, expect: {rejects: {B: [1]}}`, /no schema B/],
  ['doc: {info: {}}, expect: {exit: 0}', /required property/],
  ['schemas: {A: !ref B }, expect: {exit: 0}', /leads nowhere/],
  ['doc: {x-model: !ref B }, expect: {exit: 0}', /leads nowhere/],
  ['schemas: {A: {$ref: a.yaml}}, pipeline: {bundle: false}, expect: {exit: 0}', /leads nowhere/],
];

for (const [kind, rows] of Object.entries({ malformed: MALFORMED, unmet: UNMET })) {
  for (const [keys, message] of rows) {
    test(`a case fails as ${kind}: ${keys}`, () =>
      assert.rejects(async () => runCase(casesIn(`- {name: a, ${keys}}`)[0]), { message }));
  }
}
