import { closure } from '../../../../collections/closure.js';
import { merged } from '../../../../document/tree/edit.js';
import { fieldsOf, type JsonObject } from '../../../../document/tree/json.js';
import { isComponent } from '../../../model/describe.js';
import type { Migration } from '../../../model/editing/migration.js';
import type { Node } from '../../../model/node.js';
import type { Converting } from '../../conversion.js';
import { extensionsOf } from './extensions.js';

/** What an object has become, or the one that it refers to, with the extensions of each reference on the way. */
export function resolvedResult(start: Node, migration: Migration): JsonObject {
  const links = [...closure([start], (link) => [migration.graph.target(link)])];
  const end = links.pop() ?? start;
  const result = end.has('$ref') ? end.value : migration.resultOf(end);
  // A callback may refer to itself. That reference is kept, and is pointed at the copy around it.
  if (result === undefined) return start.fields;
  const annotated = links.filter(({ fields }) => Object.keys(fields).length > 1);
  return merged(fieldsOf(result), ...annotated.toReversed().map(({ value }) => extensionsOf(value)));
}

/** Inlines a reference unless 2.0 allows it: to a shared parameter or response, not from one, and with no siblings. */
export function lowerReference(reference: Converting, isKeptAsComponent: (component: Node) => boolean): void {
  const { node, migration } = reference;
  const target = migration.graph.target(node);
  if (!target) return;
  const hasExtensions = Object.keys(extensionsOf(reference.value)).length > 0;
  const isAllowed = !hasExtensions && !isComponent(node) && isComponent(target) && isKeptAsComponent(target);
  reference.value = isAllowed ? reference.take('$ref') : resolvedResult(node, migration);
}
