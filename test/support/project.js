import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from 'oaspipe';
import YAML from 'yaml';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/bundle/cli.js');

const SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), 'oaspipe-')));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

export const parse = (text) => YAML.parse(text, { merge: true, maxAliasCount: -1 });

/** A scratch folder. A file's content is text, bytes, or data to be written as its name says. */
export class Project {
  constructor(files = {}) {
    this.dir = mkdtempSync(join(SCRATCH, 'p'));
    this.write(files);
  }

  path(name) {
    return join(this.dir, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      const isData = typeof content !== 'string' && !Buffer.isBuffer(content);
      const asText = () =>
        name.endsWith('.json')
          ? JSON.stringify(content, null, 2)
          : YAML.stringify(content, { aliasDuplicateObjects: false });
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), isData ? asText() : content);
    }
  }

  read(name) {
    return existsSync(this.path(name)) ? readFileSync(this.path(name), 'utf8') : undefined;
  }

  /** Runs `pipeline.yaml` through the library. */
  run(options) {
    return run('pipeline.yaml', { cwd: this.dir, ...options });
  }

  /** Runs the built command. */
  cli(args, { node = [], ...options } = {}) {
    const settings = { cwd: this.dir, encoding: 'utf8', maxBuffer: 1 << 28, ...options };
    const result = spawnSync(process.execPath, [...node, CLI, ...args], settings);
    assert.doesNotMatch(result.stderr, /^\s+at .*:\d+:\d+\)?$/m, 'printed a stack trace');
    return result;
  }
}

/** Runs stages on one document, and gives the output as `text` and as `doc`, with the diagnostics. */
export async function transform(document, stages, options = {}) {
  const { files, pipeline, input = 'openapi.yaml', output = input.replace(/^.*\./, 'out.') } = options;
  const project = new Project({
    [input]: document,
    'pipeline.yaml': { input, output, stages: [stages].flat(), ...pipeline },
    ...files,
  });
  const { ok, diagnostics } = await project.run();
  const text = project.read(output);
  rmSync(project.dir, { recursive: true });
  assert.deepEqual(
    diagnostics.filter(({ code }) => code === 'internal/error'),
    [],
  );
  let doc;
  return {
    ok,
    text,
    diagnostics,
    codes: diagnostics.filter(({ severity }) => severity !== 'info').map(({ code }) => code),
    messages: diagnostics.map(({ message }) => message).join('\n'),
    get doc() {
      assert.ok(ok, this.messages);
      doc ??= output.endsWith('.json') ? JSON.parse(text) : parse(text);
      return doc;
    },
  };
}
