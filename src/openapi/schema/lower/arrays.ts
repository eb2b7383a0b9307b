import { itemsOf, type Json } from '../../../document/tree/json.js';
import { evaluators } from '../../meaning/same-data.js';
import type { Node } from '../../model/node.js';
import { distinctItems } from '../compose.js';
import { isAnything, type Lowering } from './lowering.js';

export function lowerUnevaluatedItems(schema: Lowering): void {
  const keyword = 'unevaluatedItems';
  const rest = schema.get(keyword);
  if (rest === undefined) return;
  const { always, maybe, isKnown } = evaluators(schema.node, schema.context.graph);
  const takesAll = (part: Node): boolean =>
    part.get('items') !== undefined || (part !== schema.node && part.get(keyword) !== undefined);
  const isOpen = !isKnown || maybe.some((part) => takesAll(part) || part.get('contains') !== undefined);
  const longest = maybe.reduce((most, part) => Math.max(most, itemsOf(part.get('prefixItems')).length), 0);
  if (isAnything(rest) || always.some(takesAll)) {
    schema.remove(keyword);
  } else if (!isOpen && longest === itemsOf(schema.get('prefixItems')).length) {
    schema.rename(keyword, 'items');
  } else {
    if (!isOpen && rest === false) schema.limit('maxItems', longest);
    schema.lose(keyword, `3.0 has no \`${keyword}\`, so further items are not checked in full.`);
  }
}

export function lowerTuple(schema: Lowering): void {
  const all = [...itemsOf(schema.get('prefixItems')), schema.get('items') ?? true];
  if (all.includes(false)) schema.limit('maxItems', all.indexOf(false));
  if (schema.get('items') === false) schema.remove('items');
  if (!schema.has('prefixItems')) return;
  const most = schema.get('maxItems');
  const reachable = all
    .slice(0, typeof most === 'number' ? most : undefined)
    .map((item): Json => (item === true ? {} : item));
  const items = schema.union(reachable);
  if (items === false || isAnything(items)) schema.remove('items');
  else schema.set('items', items);
  if (distinctItems(reachable).length <= 1) schema.remove('prefixItems');
  else schema.lose('prefixItems', '3.0 has no `prefixItems`, so the place of an item is not checked.');
}

export function lowerContains(schema: Lowering): void {
  const keys = ['contains', 'minContains', 'maxContains'];
  const wanted = schema.get('contains');
  if (wanted === undefined) {
    schema.remove(...keys);
    return;
  }
  const given = schema.get('minContains');
  const least = typeof given === 'number' ? given : 1;
  const most = schema.get('maxContains');
  const isEveryItem = isAnything(wanted);
  if (least > 1 || (isEveryItem && least > 0)) schema.limit('minItems', least);
  if (isEveryItem && typeof most === 'number') schema.limit('maxItems', most);
  if (!isEveryItem && (least === 0 || schema.mayNegate('contains', keys))) {
    const items: Json = wanted === false ? {} : { not: wanted };
    if (least > 0) schema.require({ not: schema.isOnly('array') ? { items } : { type: 'array', items } });
    const needsCounting = most !== undefined || least > 1;
    const counter = most === undefined ? 'minContains' : 'maxContains';
    if (needsCounting)
      schema.lose(counter, `3.0 has no \`${counter}\`, so the items that fit \`contains\` are not counted.`, keys);
  }
  schema.remove(...keys);
}
