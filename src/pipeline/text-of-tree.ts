import type { Source } from '../document/source.js';
import type { Text } from '../document/text.js';
import { syntaxFor, type WriteOptions, writeDocument } from '../document/write.js';
import { quoteVersions } from '../openapi/version.js';
import { auditsOf, type DocumentTree } from '../stages/stage.js';

/** The text of a finished tree. Comments hold internal notes, so after a strip they stay only on request. */
export function textOfTree(tree: DocumentTree, source: Source, { format, comments }: WriteOptions): Text {
  const becomesJson = source.format === 'yaml' && syntaxFor(source, format) === 'json';
  const options = { format, comments: comments ?? (auditsOf(tree).length ? 'drop' : 'keep') } as const;
  return writeDocument(becomesJson ? quoteVersions(tree.value) : tree.value, source, options);
}
