import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Graph } from '../../dist/openapi/model/references/graph.js';
import { versionOf } from '../../dist/openapi/model/version.js';
import { transform } from '../support/project.js';
import { forAll } from '../support/random.js';
import { slow } from '../support/slow.js';
import { dataIn, dataPath, needsData, readmeExamples } from '../support/test-data.js';

const KINDS =
  'PathItem Operation Parameter Response Header MediaType Schema Example Link Server Tag SecurityScheme'.split(' ');
const REFUSALS = ['strip/dependent', 'strip/path-parameter', 'strip/security'];
const OPTIONS = { input: 'in.json' };

const at = (root, path) => path.reduce((value, key) => value?.[key], root);
const isPlain = (value) => !/"x-internal"|"\$ref"/.test(JSON.stringify(value));
const withoutData = (value) =>
  JSON.stringify(value, (key, inner) => (/^(?:examples?|default|enum|required)$/.test(key) ? undefined : inner));

/** An item with no marker and no reference must be kept whenever its parent is kept. */
function assertNothingElseLost(graph, output, stripsDependents) {
  const marked = (node) => node && (node.get('x-internal') === true || marked(node.parent));
  const hiddenTags = graph
    .all('Tag')
    .filter(marked)
    .map((tag) => tag.get('name'));
  for (const operation of graph.all('Operation').filter((node) => node.path.length === 3)) {
    const kept = at(output, operation.path);
    const isHidden = marked(operation) || operation.value.tags?.some((tag) => hiddenTags.includes(tag));
    if (isHidden || !stripsDependents || isPlain(operation.value))
      assert.equal(!kept, !!isHidden, operation.path.join(' '));
    for (const parameter of (kept && operation.value.parameters?.filter(isPlain)) || []) {
      assert.ok(kept.parameters.some((other) => JSON.stringify(other) === JSON.stringify(parameter)));
    }
  }
  for (const schema of graph.all('Schema').filter((node) => node.path.length <= 3 && at(output, node.path))) {
    for (const { value, path } of schema.list('properties').filter((node) => isPlain(node.value))) {
      assert.equal(withoutData(at(output, path)), withoutData(value), path.join(' '));
    }
  }
}

async function checkOn(files, runs) {
  const descriptions = [];
  for (const file of files) {
    const description = dataIn(file);
    if ((await transform(description, 'validate', OPTIONS)).ok) descriptions.push(JSON.stringify(description));
  }
  let [tried, published] = [0, 0];
  await forAll(runs, async (random) => {
    tried++;
    const description = JSON.parse(random.pick(descriptions));
    const graph = new Graph(description, versionOf(description));
    for (let count = 1 + random.below(6); count > 0; count--) {
      const candidates = graph.all(random.pick([...KINDS, 'Schema', 'Schema', 'Schema']));
      if (candidates.length)
        Object.assign(random.pick(candidates).value, { 'x-internal': true, description: `PLANTED${count}` });
    }
    const dependents = random.pick(['error', 'strip']);
    const stage = { strip: { marker: 'x-internal', dependents } };
    const result = await transform(description, [stage, 'validate'], OPTIONS);
    for (const { severity, code, message, pointer } of result.diagnostics) {
      assert.ok(severity !== 'error' || REFUSALS.includes(code), `${description.info.title} ${pointer}: ${message}`);
    }
    if (!result.ok) return;
    published++;
    assert.doesNotMatch(result.text, /PLANTED|"x-internal"/);
    assertNothingElseLost(graph, result.doc, dependents === 'strip');
    assert.ok((await transform(result.text, stage, OPTIONS)).text === result.text, 'a second run changed the output');
  });
  assert.ok(published > tried / 2, `only ${published} of ${tried} runs gave an output`);
}

test('random markers in small published descriptions leak nothing and lose nothing else', slow, () =>
  checkOn(['2.0/json', '3.0/json', '3.1/json'].flatMap(readmeExamples), 200),
);

test('random markers in larger descriptions leak nothing and lose nothing else', needsData, () =>
  checkOn(
    ['museum/openapi.yaml', 'autorest/storage.json', 'autorest/xml-service.json'].map((name) => dataPath('real', name)),
    60,
  ),
);
