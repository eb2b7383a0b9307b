import type { Path } from '../../../document/tree/json.js';
import { textOf } from '../../../document/tree/notes.js';
import { wantedName, withLegalCharacters } from '../../model/editing/component-names.js';
import { decodePercent } from '../../model/references/uri.js';
import type { Piece } from '../pieces.js';

/** The folders and the file of a piece. Folders that it shares with the description say nothing about it. */
function placeOf({ file }: Piece, mainUrl: string): { folders: string[]; stem: string } {
  const own = file.url.replace(/\?.*/, '').split('/');
  const main = mainUrl.split('/');
  const shared = own.findIndex((word, index) => word !== main[index]);
  const folders = own.slice(Math.min(shared, own.length - 1)).map(decodePercent);
  const fileName = folders.pop() ?? '';
  return { folders, stem: fileName.replace(/(?:\.schema)?\.\w+$/, '') };
}

/** The folders, file and keys of a piece. */
export function wordsFor(piece: Piece, mainUrl: string): string[] {
  const { folders, stem } = placeOf(piece, mainUrl);
  return [...folders, stem, ...piece.path.map(String)];
}

/** An empty placeholder takes the separator beside it along. */
function fill(template: string, values: ReadonlyMap<string, string>): string {
  let rest = template;
  for (const [key, value] of values) {
    if (!value) rest = rest.replace(new RegExp(`\\{${key}\\}[^{a-z\\d]+|[^}a-z\\d]*\\{${key}\\}`, 'gi'), '');
  }
  return rest.replace(/\{(\w+)\}/g, (_, key: string) => values.get(key) ?? '');
}

/** What a template calls a piece, and the words that it has left over for telling two of that name apart. */
export function nameByTemplate(
  template: string,
  piece: Piece,
  section: Path,
  mainUrl: string,
): { name: string; unused: string[] } {
  const { folders, stem } = placeOf(piece, mainUrl);
  const words = wordsFor(piece, mainUrl);
  const ownName = wantedName([], words);
  const title = withLegalCharacters(textOf(piece.value, 'title') ?? '');
  const values = new Map([
    ['name', ownName],
    ['file', withLegalCharacters(stem)],
    ['dir', withLegalCharacters(folders.at(-1) ?? '')],
    ['title', title || ownName],
  ]);
  const used = [...values].filter(([key]) => template.includes(`{${key}}`)).map(([, value]) => value);
  const name = withLegalCharacters(fill(template, values)) || ownName;
  return {
    name: name === ownName ? wantedName(section, words) : name,
    unused: words.filter((word) => !used.includes(withLegalCharacters(word))),
  };
}
