import assert from 'node:assert/strict';
import { test } from 'node:test';
import YAML from 'yaml';
import { readDocument } from '../../dist/document/read/index.js';
import * as writer from '../../dist/document/write/index.js';
import '../support/environment.js';
import { forAll } from '../support/random.js';
import { randomEdits, randomJson, randomValue, randomYaml } from '../support/random-documents.js';

const writeDocument = (...args) => String(writer.writeDocument(...args));

const secondOpinion = (text, options) =>
  YAML.parse(text, { merge: true, stringKeys: true, maxAliasCount: -1, ...options });
const asJson = (value) => writeDocument(value, readDocument('blank.json', '0'));

function checkEdits(random, name, text, parse) {
  const source = readDocument(name, text);
  const original = parse(text);
  assert.deepEqual(source.value, original, text);
  assert.equal(writeDocument(source.value, source), text);

  const edited = randomEdits(random, source.value);
  assert.deepEqual(source.value, original, 'the edits changed the original tree');
  const readBack = new Set();
  for (const comments of ['keep', 'drop']) {
    const output = writeDocument(edited, source, { comments });
    try {
      if (!readBack.has(output)) {
        assert.deepEqual(parse(output), edited);
        const reread = readDocument(name, output).value;
        assert.deepEqual(reread, edited);
        if (!text.includes('<<')) assert.equal(asJson(reread), asJson(edited), 'key order or number spelling changed');
        readBack.add(output);
      }
      if (comments === 'drop') assert.doesNotMatch(output, /REMARK/);
      if (text.includes('\r\n')) assert.doesNotMatch(output, /(?<!\r)\n/);
    } catch (error) {
      throw new Error(`${error.message}\n--- from\n${text}\n--- to (comments: ${comments})\n${output}`);
    }
  }
}

test('random YAML, randomly edited, reads back as the edited tree', () =>
  forAll(1500, (random) => checkEdits(random, 'a.yaml', randomYaml(random), secondOpinion)));

test('random JSON, randomly edited, reads back as the edited tree', () =>
  forAll(600, (random) => checkEdits(random, 'a.json', randomJson(random), JSON.parse)));

test('JSON to YAML and back keeps data, key order and number spelling', () =>
  forAll(300, (random) => {
    const json = readDocument('a.json', randomJson(random));
    const yaml = writeDocument(json.value, json, { format: 'yaml' });
    assert.deepEqual(secondOpinion(yaml), json.value);
    assert.equal(asJson(readDocument('a.yaml', yaml).value), asJson(json.value));
  }));

test('a YAML 1.1 reader agrees on every new value', () =>
  forAll(500, (random) => {
    const value = { new: randomValue(random, 3) };
    for (const text of ['old: 1\n', '{old: 1}\n']) {
      const output = writeDocument(value, readDocument('a.yaml', text));
      assert.deepEqual(secondOpinion(output, { version: '1.1' }), value, output);
    }
  }));

test('damaged JSON is accepted exactly when JSON.parse accepts it', () =>
  forAll(1000, (random) => {
    const whole = `[${randomJson(random)}]`;
    const at = 1 + random.below(whole.length - 1);
    const text = whole.slice(0, at) + random.pick(['', ...'",:{}[]\\0-.e \n']) + whole.slice(at + random.below(2));
    let expected;
    try {
      expected = JSON.parse(text);
    } catch {
      assert.throws(
        () => readDocument('a.json', text),
        (error) => error.problems[0].place !== undefined,
      );
      return;
    }
    try {
      assert.deepEqual(readDocument('a.json', text).value, expected);
    } catch (error) {
      assert.equal(error.problems?.[0].code, 'read/duplicate-key', text);
    }
  }));
