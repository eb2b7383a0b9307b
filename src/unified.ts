import type { Plugin } from 'unified';
import type { Format } from './document/source/source.js';
import { STAGES } from './pipeline/registry.js';
import { annotationsIn, runAudits } from './stage-interface/audits.js';
import { bundleStage } from './stage-interface/bundle-stage.js';
import { receive } from './stage-interface/define-stage.js';
import { documentFrom, textOfDocument } from './stage-interface/document.js';
import { hostOf } from './stage-interface/host.js';
import { asFileMessage, reporterFor } from './stage-interface/messages.js';
import { type DocumentTree, treeOf } from './stage-interface/tree.js';

export type { DocumentTree };

type StagePlugin = Plugin<[unknown?], DocumentTree>;

/** Reads JSON or YAML. */
export const parse: Plugin<[], string, DocumentTree> = function () {
  this.parser = (text, file): DocumentTree => {
    try {
      const { files, input } = hostOf(file);
      // unified has taken the bytes for UTF-8 without looking.
      const source = files.parse(input, file.value ?? text);
      return treeOf(documentFrom(source), file);
    } catch (error) {
      throw asFileMessage(error, file, reporterFor(file, 'parse', null));
    }
  };
};

/** Writes the document into the text that `parse` read. */
export const stringify: Plugin<[{ format?: Format; comments?: 'keep' | 'drop' }?], DocumentTree, string> = function (
  options = {},
) {
  this.compiler = (tree, file) => {
    const document = receive(tree as DocumentTree, file, 'stringify');
    try {
      const text = textOfDocument(document, options);
      runAudits(document, file, annotationsIn(text, document, options.comments === 'keep'));
      return String(text);
    } catch (error) {
      throw asFileMessage(error, file, reporterFor(file, 'stringify', document.value));
    }
  };
};

/** Bundles what the description refers to in other files, as a pipeline does when it reads its input. */
export const bundle: StagePlugin = bundleStage;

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
