import { closure } from '../../collections/closure.js';
import { mediaTypesOf } from '../../openapi/meaning/operations.js';
import { variantsOf } from '../../openapi/meaning/variants.js';
import type { Node } from '../../openapi/model/node.js';
import type { Graph } from '../../openapi/model/references/graph.js';

/** In XML, multipart and CSV, the properties of a schema say in which order the data comes. */
function countsOrder(mediaTypes: string): boolean {
  return /[/+]xml\b|\bmultipart\/|\/csv\b/i.test(mediaTypes);
}

/** The nodes that say that the data of the schemas in or behind them is written in order. */
function orderedPayloads(graph: Graph): Node[] {
  const media = graph.all('MediaType').filter(({ name }) => countsOrder(name));
  const parts = graph.all('Encoding').flatMap((encoding) => {
    const schema = encoding.owner?.child('schema');
    return schema && countsOrder(encoding.string('contentType') ?? '') ? [schema] : [];
  });
  const embedded = graph.all('Schema').filter((schema) => countsOrder(schema.string('contentMediaType') ?? ''));
  const withXml = graph.all('Xml').flatMap(({ owner }) => {
    const isProperty = owner?.field === 'properties';
    return (isProperty ? owner.owner : owner) ?? [];
  });
  return [...media, ...parts, ...embedded, ...withXml];
}

function orderedPayloadsOfSwagger(graph: Graph): Node[] {
  return graph.all('Operation').flatMap((operation) => {
    const isOrdered = (key: 'consumes' | 'produces'): boolean => mediaTypesOf(operation, key).some(countsOrder);
    const parameters = [...operation.list('parameters'), ...operation.container.list('parameters')];
    return [
      ...(isOrdered('consumes') ? parameters : []),
      ...(isOrdered('produces') ? operation.list('responses') : []),
    ];
  });
}

/** The nodes that describe data whose properties come in the order that they are declared in. */
export function orderedSchemas(graph: Graph): Set<Node> {
  const variants = variantsOf(graph);
  const starts = [...orderedPayloads(graph), ...(graph.root.version === '2.0' ? orderedPayloadsOfSwagger(graph) : [])];
  return closure(starts, (node) => variants.nodesBelow(node));
}
