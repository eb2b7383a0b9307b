import type { Source } from '../document/source/source.js';
import { syntaxFor, type WriteOptions, writeDocument } from '../document/write/index.js';
import type { Text } from '../document/write/text.js';
import { quoteVersions } from '../openapi/model/version.js';
import { auditsOf, type DocumentTree } from './define-stage.js';

/** The text of a finished tree. Comments hold internal notes, so after a strip they stay only on request. */
export function textOfTree(tree: DocumentTree, source: Source, { format, comments }: WriteOptions): Text {
  const becomesJson = source.format === 'yaml' && syntaxFor(source, format) === 'json';
  const options = { format, comments: comments ?? (auditsOf(tree).length ? 'drop' : 'keep') } as const;
  return writeDocument(becomesJson ? quoteVersions(tree.value) : tree.value, source, options);
}
