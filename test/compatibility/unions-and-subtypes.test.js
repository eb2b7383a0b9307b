import assert from 'node:assert/strict';
import { test } from 'node:test';
import { judge } from '../../dist/stages/compatibility/policy/verdict.js';
import { api, ref, takes } from '../support/descriptions.js';
import { transform } from '../support/project.js';

const discriminator = { propertyName: 'kind' };
const shared = { size: { type: 'integer' } };
const each = (names, make) => Object.fromEntries(names.map((name) => [name, make(name)]));
const byUnion = (names) => ({
  Burner: { type: 'object', properties: shared, oneOf: names.map((name) => ref(name)), discriminator },
  ...each(names, (name) => ({ required: ['kind'], properties: { kind: { const: name }, [name]: { type: 'string' } } })),
});
const bySubtypes = (names) => ({
  Burner: { type: 'object', required: ['kind'], properties: { kind: { enum: names }, ...shared }, discriminator },
  ...each(names, (name) => ({ allOf: [ref('Burner'), { properties: { [name]: { type: 'string' } } }] })),
});
const taking = (schemas, use = ref('Burner')) => api({ paths: { '/a': { post: takes(use) } }, schemas });
const changes = (before, after) => judge(before, after, 'semver').changes.map(({ message }) => message);

for (const names of [['Gas'], ['Gas', 'Wood']]) {
  test(`a union of ${names} equals the same subtypes, and what a use adds counts`, () => {
    assert.deepEqual(changes(taking(byUnion(names)), taking(bySubtypes(names))), []);
    assert.deepEqual(changes(taking(bySubtypes(names)), taking(byUnion(names))), []);
    const stricter = taking(bySubtypes(names), { allOf: [ref('Burner')], required: ['size'] });
    assert.match(changes(taking(byUnion(names)), stricter).join(), /`size` is now required/);
  });
}

test('a union of named enums and a named null is the same after a trip through 3.1', async () => {
  const schemas = { Zone: { type: 'string', enum: ['a', 'b'] }, Blank: { enum: [''] }, Nothing: { enum: [null] } };
  const zone = { nullable: true, oneOf: Object.keys(schemas).map((name) => ref(name)) };
  const description = api({ paths: { '/a': { post: takes(zone) } }, schemas }, '3.0.3');
  const stages = [{ upgrade: '3.1' }, { downgrade: '3.0' }, { compatibility: 'openapi.yaml' }];
  assert.deepEqual((await transform(description, stages)).codes, []);
});
