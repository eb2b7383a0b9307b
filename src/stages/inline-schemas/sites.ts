import * as z from 'zod';
import { Draft, entryOf, objectOf } from '../../document/tree/draft.js';
import type { Editor } from '../../document/tree/edit.js';
import { itemsOf, type JsonObject, type Path } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { urlOf } from '../../openapi/bundle/referenced-files.js';
import { isComponent } from '../../openapi/model/describe.js';
import { dialectOf, ignoresSiblings } from '../../openapi/model/dialect.js';
import type { Node } from '../../openapi/model/node.js';
import { joinUri, splitUri } from '../../openapi/model/references/uri.js';
import { ASSERTIONS } from '../../openapi/model/schema-keywords.js';
import { walk } from '../../openapi/model/walk.js';
import { conjoin, withReferenceUnderAllOf } from '../../openapi/schema/compose.js';
import { checkShape } from '../../problems/mismatches.js';
import type { Place } from '../../problems/place.js';
import type { Reporter } from '../../problems/problem.js';

export const EXTENSION = 'x-oas-draft-alternativeSchema';

/** One alternative schema in a description. */
export interface Site {
  /** The schema that has it. */
  readonly node: Node;
  readonly key: string;
  readonly type: string;
  /** Absolute, without the fragment. */
  readonly url: string;
  readonly fragment: string;
  readonly place: Place | undefined;
}

const shape = z.looseObject({ type: z.string().min(1), location: z.string().min(1) });

export function findSites(root: Node, input: string, report: Reporter): Site[] {
  const sites: Site[] = [];
  const enter = (node: Node): void => {
    for (const key of node.kind === 'Schema' ? ['alternativeSchema', EXTENSION] : []) {
      const value = node.get(key);
      if (value === undefined) continue;
      const { data, mismatches } = checkShape(shape, value, `\`${key}\``);
      for (const { path, message, remedy } of mismatches)
        report.error({ code: 'inline/invalid', message, remedy, at: [...node.path, key, ...path] });
      if (!data) continue;
      const place = locate(node.value, [key, 'location'], 'value');
      const { address, fragment } = splitUri(data.location.replaceAll('\\', '/'));
      sites.push({
        node,
        key,
        type: data.type,
        url: joinUri(address, urlOf(place?.source.path ?? input)) ?? address,
        fragment,
        place,
      });
    }
  };
  walk(root, { enter });
  return sites;
}

const ANNOTATIONS = new Set(['description', 'title', 'deprecated', 'experimental']);

function isAnnotation(key: string): boolean {
  return ANNOTATIONS.has(key) || (key.startsWith('x-') && !key.startsWith('x-oas-draft-'));
}

/** Whether a site is a component that says nothing about data itself, so that the inlined schema can take its name. */
export function canLendName({ node, key }: Site): boolean {
  return isComponent(node) && Object.keys(node.value).every((other) => other === key || isAnnotation(other));
}

/** Puts a reference in the place of an alternative schema, and gives the path of the object that holds it. */
export function referFrom(editor: Editor, site: Site, uri: string): Path {
  const { node, key } = site;
  const schema = new Draft(editor.snapshot(node.path) as JsonObject);
  const reference = { ...entryOf(schema.get(key) as JsonObject, 'location', '$ref'), value: uri };
  const others = Object.keys(schema.value).filter((other) => other !== key);
  const overridesSiblings = ignoresSiblings(dialectOf(node));
  const canStandBeside = !others.some((other) => overridesSiblings || ASSERTIONS.has(other));
  schema.replace(key, canStandBeside ? [reference] : []);
  const base = overridesSiblings ? withReferenceUnderAllOf(schema.value) : schema.value;
  const result = canStandBeside ? schema.value : conjoin(base, objectOf([reference]));
  editor.set(node.path, result);
  return canStandBeside ? node.path : [...node.path, 'allOf', itemsOf(result.allOf).length - 1];
}
