import assert from 'node:assert/strict';
import { cpSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { api, ok } from '../support/descriptions.js';
import { Project, ROOT } from '../support/project.js';
import { slow } from '../support/slow.js';

const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
);
const executablePath = process.env.OASPIPE_CHROMIUM ?? onPath.find(existsSync);
const needsBrowser = { skip: slow.skip || (!executablePath && 'Chromium is not on the PATH') };

async function open(context, project) {
  assert.equal(project.cli(['explain', '--html', 'page.html']).status, 0);
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  context.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1180, height: 1000 }, offline: true });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error)).on('console', (message) => faults.push(message.text()));
  await page.goto(pathToFileURL(project.path('page.html')).href);
  assert.deepEqual(faults, []);
  const rows = (table) =>
    page.$$eval(`#table-${table} tbody tr`, (lines) =>
      lines.map((line) => [...line.cells].map((cell) => cell.textContent)),
    );
  return { page, rows };
}

test('the page shows what each output has, and filters it', needsBrowser, async (context) => {
  const project = new Project();
  cpSync(join(ROOT, 'examples/audiences'), project.dir, { recursive: true });
  const { page, rows } = await open(context, project);
  if (process.env.OASPIPE_UPDATE) await page.screenshot({ path: join(ROOT, 'docs/explain.png') });
  assert.match(await page.textContent('.notice'), /internal names/);
  await page.selectOption('#status', { label: 'Hidden or removed' });
  assert.deepEqual(await rows(1), [
    ['GET /firings/{firingId}/forecast', 'changed', 'changed', 'hidden'],
    ['GET /payouts', 'present', 'hidden', 'hidden'],
  ]);
  await page.fill('#search', 'PAYOUT');
  assert.deepEqual(await rows(2), [['Payout', 'present', 'hidden', 'hidden']]);
});

test("many rows come a page at a time, and users' text stays text", needsBrowser, async (context) => {
  const name = '/</script><img src=x>';
  const paths = Object.fromEntries(
    [name, ...Array.from({ length: 450 }, (_, index) => `/${index}`)].map((path) => [path, { get: { responses: ok } }]),
  );
  const project = new Project({
    'in.json': api({ paths }),
    'pipeline.yaml': { input: 'in.json', outputs: { '<img src=y>': { file: 'out.json' } } },
  });
  const { page, rows } = await open(context, project);
  assert.deepEqual(
    [(await rows(1)).length, (await rows(1))[0][0], await page.locator('img').count()],
    [200, `GET ${name}`, 0],
  );
  await page.click('#table-1 button');
  assert.equal((await rows(1)).length, 400);
});
