import { isArray, type Json } from '../../../document/tree/json.js';
import { embeddedData, type ShownData, shownData } from '../../../openapi/meaning/examples/shown-data.js';
import type { ExampleSite } from '../../../openapi/meaning/examples/sites.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { Datum } from './datum.js';
import type { Unreadable } from './skipped.js';

/** Data from an example, with the schemas that it has to fit. */
export interface Reading {
  readonly datum: Datum;
  readonly schemas: readonly Node[];
}

function withItems(datum: Datum, { schemas, itemSchemas }: ShownData): Reading[] {
  const items = itemSchemas.length ? [...datum.entries.values()] : [];
  return [{ datum, schemas }, ...items.map((item) => ({ datum: item, schemas: itemSchemas }))];
}

/** Whether a parameter's text is written in a style that has more to it than delimiters. */
function isStyled(text: string, data: Json): boolean {
  return /^[.;]|%/.test(text) || (!isArray(data) && /[=,|]/.test(text));
}

/** What a string stands for. Undefined if that is the string itself. */
function stringReadings(
  text: string,
  site: ExampleSite,
  owner: Node,
  graph: Graph,
): Reading[] | Unreadable | undefined {
  const { mediaType, role, schemas } = site;
  const isJsonMedia = mediaType !== undefined && /json|\*\/\*/.test(mediaType);
  const isOtherMedia = mediaType !== undefined && !isJsonMedia;
  const isMarkup = !isJsonMedia && text.trimStart().startsWith('<');
  const isParameter = mediaType === undefined && (owner.closest('Parameter') ?? owner.closest('Header')) !== undefined;
  const embedded = embeddedData(text, site, graph);
  if (!embedded) {
    if (role === 'serialized' || (isMarkup && isOtherMedia)) return isParameter ? 'style' : 'text';
    return isOtherMedia || owner.kind === 'Link' ? [{ datum: new Datum(text, [], true), schemas }] : undefined;
  }
  const isContent = embedded.schemas.some(({ field }) => String(field).endsWith('contentSchema'));
  const isTyped = /^\W*[[{]/.test(text) || embedded.isEncoded || /json|yaml|event-stream/.test(mediaType ?? '');
  if (embedded.text && isTyped) return withItems(new Datum(embedded.data), embedded);
  if (isParameter && isStyled(text, embedded.data)) return 'style';
  if (embedded.text && (isParameter || isOtherMedia)) return withItems(new Datum(embedded.data, [], true), embedded);
  return isOtherMedia || isMarkup || isContent || role === 'serialized' ? 'text' : undefined;
}

/** The data that an example or default of `owner` shows, or why there is no telling. */
export function readingsOf(site: ExampleSite, owner: Node, graph: Graph): Reading[] | Unreadable {
  const { holder, key, role } = site;
  if (role === 'listed') return [];
  if (role === 'external') return 'external';
  const datum = Datum.in(holder.value, key);
  const { value } = datum;
  if (role === 'default') return [{ datum, schemas: site.schemas }];
  // A link fills in such expressions at run time.
  if (owner.kind === 'Link' && /["{]\$/.test(JSON.stringify(value))) return [];
  const inString = typeof value === 'string' ? stringReadings(value, site, owner, graph) : undefined;
  return inString ?? withItems(datum, shownData(value, site, graph));
}
