import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { readDocument } from '../../dist/document/read/index.js';
import { Editor } from '../../dist/document/tree/edit.js';
import * as writer from '../../dist/document/write/index.js';
import { dataPath, digitalOcean, documentsIn, needsData, readmeExamples } from '../support/test-data.js';

const writeDocument = (...args) => String(writer.writeDocument(...args));

function checkAll(files) {
  let retitled = 0;
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    const source = readDocument(file, readFileSync(file));
    assert.ok(writeDocument(source.value, source) === text, `${file} changed`);
    // Replacing a title that is folded over several lines changes more than one line.
    if (!source.value?.info?.title || !text.includes(source.value.info.title) || /^ +title: [>|]/m.test(text)) continue;

    const editor = new Editor(source.value);
    editor.set(['info', 'title'], 'Retitled');
    const [before, after] = [text.split('\n'), writeDocument(editor.root, source).split('\n')];
    const changed = after.filter((line, index) => line !== before[index]);
    assert.equal(after.length, before.length, file);
    assert.equal(changed.length, 1, file);
    assert.match(changed[0], /Retitled/);
    retitled++;
  }
  assert.ok(retitled > 0, 'no file had a title to change');
}

test('small published descriptions come back byte for byte, and a new title changes one line', () => {
  checkAll(['2.0', '3.0', '3.1'].flatMap(readmeExamples));
});

test('large published descriptions come back byte for byte, and a new title changes one line', needsData, () => {
  checkAll([...documentsIn(dataPath('real')), ...documentsIn(digitalOcean().dir)]);
});
