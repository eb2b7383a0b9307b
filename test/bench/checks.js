// Checks that oaspipe and the other tool both did a job. Each check takes a function that reads an output by its base name.
import assert from 'node:assert/strict';
import { changesBetween } from '../../dist/document/tree/changes.js';

const SIDES = ['ours', 'theirs'];

const targetOf = ({ $ref }, description) =>
  $ref
    .split('/')
    .slice(1)
    .reduce((node, key) => node[key], description);

/** The operations with references replaced by their targets, so that the names of components do not count. */
function meaningOf(description) {
  const expanded = (value, depth) => {
    if (typeof value !== 'object' || value === null) return value;
    if (typeof value.$ref === 'string') return depth ? expanded(targetOf(value, description), depth - 1) : '…';
    const entries = Object.entries(value).filter(([key]) => key !== 'mapping');
    return Object.fromEntries(entries.map(([key, inner]) => [key, expanded(inner, depth)]));
  };
  return expanded(description.paths, 5);
}

function assertSame(read, view) {
  const [ours, theirs] = SIDES.map((side) => view(read(side)));
  const differences = changesBetween(ours, theirs).map(({ path }) => path.join('/'));
  // Redocly follows a `$ref` in example data, which oaspipe leaves as data.
  assert.deepEqual(differences.filter((path) => !/\/examples?\//.test(path)).slice(0, 10), []);
}

export const sameData = (read) => assertSame(read, (description) => description);
export const samePaths = (read) => assertSame(read, ({ paths }) => paths);
export const sameOperations = (read) => assertSame(read, meaningOf);

const operationsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item)
      .filter(([, operation]) => operation.responses)
      .map(([method, operation]) => ({ name: `${method} ${path}`, operation })),
  );
const namesOf = (operations) => operations.map(({ name }) => name).sort();

/** All four files have just the unmarked operations, and the right version. */
export function bothPublished(read) {
  const input = read('in');
  const visible = namesOf(operationsOf(input).filter(({ operation }) => !operation['x-internal']));
  for (const side of SIDES) {
    const current = read(side);
    const older = read(`${side}-3.0`);
    assert.equal(current.openapi, input.openapi, side);
    assert.match(older.openapi, /^3\.0\./, side);
    assert.deepEqual(namesOf(operationsOf(current)), visible, side);
    assert.deepEqual(namesOf(operationsOf(older)), visible, side);
  }
}

/** The objects and arrays that a value leads to. Redocly writes a cycle as an alias, so the data may have cycles. */
function objectsIn(start, insideOf = Object.values) {
  const found = new Set([start]);
  for (const value of found) {
    for (const inner of insideOf(value)) if (typeof inner === 'object' && inner !== null) found.add(inner);
  }
  return found;
}

const isLocal = ({ $ref }) => typeof $ref === 'string' && $ref.startsWith('#/components/');

/** The references in the operations, apart from those in a cycle and those that a discriminator needs. */
function needlessReferences(description) {
  const objects = [...objectsIn(description.paths)];
  const unions = objects.filter(({ discriminator }) => discriminator);
  const inUnions = objectsIn(unions);
  const uris = new Set(objects.filter((value) => isLocal(value) && !inUnions.has(value)).map(({ $ref }) => $ref));
  const insideOf = (value) => (isLocal(value) ? [targetOf(value, description)] : Object.values(value));
  return [...uris].filter((uri) => {
    const reached = [...objectsIn(targetOf({ $ref: uri }, description), insideOf)];
    return !reached.some(({ $ref, discriminator }) => $ref === uri || discriminator);
  });
}

export function bothDereferenced(read) {
  const [ours, theirs] = SIDES.map(read);
  assert.deepEqual(namesOf(operationsOf(ours)), namesOf(operationsOf(theirs)));
  assert.deepEqual([ours, theirs].map(needlessReferences), [[], []]);
}
