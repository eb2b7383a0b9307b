import { Multimap } from '../../collections/multimap.js';
import type { Json } from '../../document/tree/json.js';
import { declarationsIn, partsOf } from '../../openapi/meaning/parts.js';
import { enclosingSchemas, SameData, TESTS } from '../../openapi/meaning/same-data.js';
import { includesValue, ownValueList } from '../../openapi/meaning/value-lists.js';
import { variantsOf } from '../../openapi/meaning/variants.js';
import type { Node } from '../../openapi/model/node.js';
import type { Graph } from '../../openapi/model/references/graph.js';

const isInTest = (schema: Node): boolean => enclosingSchemas(schema).some(({ field }) => TESTS.includes(String(field)));

/** For each open enum, the values that its subtypes, its users and its discriminator give it. Closing it must keep them. */
export function valuesInUse(graph: Graph, isOpen: (schema: Node) => boolean): Multimap<Node, Json> {
  const inUse = new Multimap<Node, Json>();
  const sameData = new SameData(graph);
  for (const schema of graph.all('Schema')) {
    const values = ownValueList(schema.value)?.values;
    if (!values || isInTest(schema)) continue;
    for (const other of sameData.around(schema)) {
      if (other === schema || !isOpen(other)) continue;
      const known = ownValueList(other.value)?.values ?? [];
      // An open enum does not promise each of its values, so one shared value is enough.
      if (isOpen(schema) && values.some((value) => includesValue(known, value))) continue;
      for (const value of values) inUse.add(other, value);
    }
  }
  for (const { parent, propertyName, variants } of variantsOf(graph).all()) {
    for (const { schema, values } of variants.filter(
      ({ pickedBy }) => pickedBy === 'mapping' || pickedBy === 'extension',
    )) {
      const declarations = declarationsIn(partsOf([parent, schema], graph), propertyName);
      for (const part of [...partsOf(declarations, graph)].filter(isOpen))
        for (const value of values) inUse.add(part, value);
    }
  }
  return inUse;
}
