import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { before, describe, test } from 'node:test';
import { api, isProseRule } from '../support/descriptions.js';
import { dataIn, documentsIn, needsData, unpacked } from '../support/test-data.js';

const METHODS = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace']);

const isObject = (value) => typeof value === 'object' && value !== null;
const compareVersions = (a, b) => {
  const [left, right] = [a, b].map((version) => `${version}.0.0`.split('.').slice(0, 3).map(Number));
  return left.map((part, index) => part - right[index]).find(Boolean) ?? 0;
};

function isIn(release, node) {
  if (!release) return true;
  const { 'x-version-added': added, 'x-version-removed': removed } = node;
  if (added && compareVersions(added, release) > 0) return false;
  return !removed || compareVersions(removed, release) > 0;
}

/** The operations of a release by method and path, each with its id, parameters and response codes. */
function outline(description, release) {
  const resolved = (node) => {
    if (!node.$ref) return node;
    const [section, name] = decodeURIComponent(node.$ref).split('/').slice(-2);
    return { ...description.components[section][name], ...node };
  };
  const isShown = (node) => isIn(release, resolved(node));
  const operations = {};
  for (const [path, item] of Object.entries(description.paths)) {
    for (const [method, operation] of Object.entries(item)) {
      if (!METHODS.has(method) || !isShown(operation)) continue;
      const { operationId, parameters = [], responses = {} } = operation;
      operations[`${method} ${path}`] = {
        operationId,
        parameters: parameters.filter(isShown).map((parameter) => resolved(parameter).name),
        responses: Object.keys(responses).filter((code) => isShown(responses[code])),
      };
    }
  }
  return operations;
}

const objectsIn = (value) => (isObject(value) ? [value, ...Object.values(value).flatMap(objectsIn)] : []);

describe("OpenSearch's namespaces", needsData, () => {
  let project;
  let result;
  let namespaces;
  const output = (name) => JSON.parse(project.read(`dist/${name}.json`));
  const outlineOfSources = (release) => Object.assign({}, ...namespaces.map((one) => outline(one, release)));

  before(async () => {
    project = unpacked('opensearch/spec.tar.gz');
    project.write({ 'root.yaml': api(), 'pipeline.yaml': readFileSync(new URL('opensearch.yaml', import.meta.url)) });
    result = await project.run();
    namespaces = documentsIn(project.path('spec/namespaces')).map(dataIn);
  });

  test('give valid releases, once the pipeline has fixed names and missing descriptions', () => {
    assert.deepEqual(
      result.diagnostics.filter(({ code }) => code !== 'strip/trace' && !isProseRule(code)),
      [],
    );
    assert.ok(result.ok);
  });

  test('get a warning where a release still names what came later', () => {
    const traces = result.diagnostics
      .filter(({ code }) => code === 'strip/trace')
      .map(({ output, message }) => `${output} ${message.split('`')[1]}`);
    assert.deepEqual([...new Set(traces)].sort(), [
      // Notes on what is deprecated recommend the successor.
      '1.3 /_cat/cluster_manager',
      '1.3 cluster_manager_timeout',
      // These operations got a request body in a later release, and that hidden body is named after the operation.
      '1.3 search_shards',
      '2.10 search_shards',
      // The description of a node's role gives its later name.
      '2.10 warm',
    ]);
  });

  test('keep all 715 operations', () => {
    const operations = outline(output('all'));
    assert.equal(Object.keys(operations).length, 715);
    assert.deepEqual(operations, outlineOfSources());
  });

  for (const release of ['1.3', '2.10', '3.0']) {
    test(`give release ${release} what it had, and nothing else`, () => {
      const description = output(release);
      assert.deepEqual(outline(description), outlineOfSources(release));
      assert.deepEqual(
        objectsIn(description).filter((node) => !isIn(release, node)),
        [],
      );
    });
  }
});
