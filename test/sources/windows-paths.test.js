import assert from 'node:assert/strict';
import { win32 } from 'node:path';
import { test } from 'node:test';
import { joinUri } from '../../dist/openapi/model/references/uri.js';
import { uriFrom } from '../../dist/sources/locations.js';

test('a path on another drive or share becomes a file URL, and one on the same stays relative', () => {
  for (const [folder, path, uri] of [
    ['C:\\api\\dist', 'c:\\api\\a b.yaml', '../a%20b.yaml'],
    ['C:\\api', 'D:\\shared\\a#1.yaml', 'file:///D:/shared/a%231.yaml'],
    ['C:\\api', '\\\\nas\\shared\\a.yaml', 'file://nas/shared/a.yaml'],
    ['\\\\nas\\shared\\dist', '\\\\nas\\shared\\a.yaml', '../a.yaml'],
    ['\\\\nas\\shared', '\\\\nas\\other\\a.yaml', 'file://nas/other/a.yaml'],
  ])
    assert.equal(uriFrom(folder, path, win32), uri);
});

test('a reference that is a Windows path names a file', () => {
  assert.equal(joinUri('D:\\shared\\a.yaml', 'file:///C:/api/api.yaml'), 'file:///D:/shared/a.yaml');
  assert.equal(joinUri('\\\\nas\\shared\\a.yaml', 'file:///C:/api/api.yaml').startsWith('file://nas/'), true);
});
