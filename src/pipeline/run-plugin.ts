import { type Plugin, unified } from 'unified';
import type { VFile } from 'vfile';
import type { Document } from '../stage-interface/document.js';
import { type DocumentTree, documentIn, treeOf } from '../stage-interface/tree.js';

/** Runs one plugin in a processor of its own, as unified would merge two uses of a plugin into one. */
export async function runPlugin(
  plugin: Plugin<[unknown?], DocumentTree>,
  options: unknown,
  document: Document,
  file: VFile,
  subject?: string,
): Promise<Document> {
  // Given to `use`, the options `false` would turn the plugin off.
  const withOptions: Plugin<[], DocumentTree> = function () {
    return plugin.call(this, options);
  };
  const tree = await unified().use(withOptions).run(treeOf(document, file), file);
  return documentIn(tree, file, subject);
}
