import type { Plugin } from 'unified';
import * as z from 'zod';
import { readDocument } from './document/read/index.js';
import type { Format, Source } from './document/source/source.js';
import { STAGES } from './pipeline/registry.js';
import { type DocumentTree, defineStage } from './stage-interface/define-stage.js';
import { bundled, standaloneHost } from './stage-interface/host.js';
import { textOfTree } from './stage-interface/text-of-tree.js';

export type { DocumentTree };

type StagePlugin = Plugin<[unknown?], DocumentTree>;

const sources = new WeakMap<object, Source>();

/** Reads JSON or YAML. */
export const parse: Plugin<[], string, DocumentTree> = function () {
  this.parser = (text, file): DocumentTree => {
    const source = readDocument(standaloneHost(file).input, text);
    sources.set(file, source);
    return { type: 'document', value: source.value };
  };
};

/** Writes the document into the text that `parse` read. */
export const stringify: Plugin<[{ format?: Format; comments?: 'keep' | 'drop' }?], DocumentTree, string> = function (
  options = {},
) {
  this.compiler = (tree, file) =>
    String(textOfTree(tree as DocumentTree, sources.get(file) ?? readDocument('', 'null\n'), options));
};

/** Pulls in what the description refers to in other files, as a pipeline does when it reads its input. */
export const bundle: StagePlugin = defineStage({
  name: 'bundle',
  options: z.strictObject({}),
  run: (document, _options, context) => bundled(document, { ...context, bundles: true }, context.report),
});

const loaded = new Map(
  await Promise.all(Object.entries(STAGES).map(async ([name, load]) => [name, (await load()).default] as const)),
);

/** A built-in stage as a plugin. Each call gives a new function, so that a processor can use one stage twice. */
export function stage(name: string): StagePlugin {
  const plugin = loaded.get(name);
  if (!plugin) throw new TypeError(`Unknown stage \`${name}\`.`);
  return function (options) {
    return plugin.call(this, options);
  };
}
