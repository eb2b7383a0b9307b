import * as z from 'zod';
import type { Node } from '../../openapi/model/node.js';
import type { Graph } from '../../openapi/model/references/graph.js';
import { checkShape } from '../../problems/mismatches.js';
import type { Reporter } from '../../problems/problem.js';

export const KEYS = ['compression', 'x-compression'];

const codings = z
  .array(
    z
      .string()
      .regex(
        /^[\w!#$%&'+.^`|~-]+$/,
        'This is not the name of a content coding.\nWrite one name for each item, such as gzip.',
      ),
  )
  .optional();
const shape = z.strictObject({ consumes: codings, produces: codings });

export type Setting = Readonly<Record<'consumes' | 'produces', readonly string[]>>;

function ownSetting(node: Node, report: Reporter): Partial<Setting> {
  const key = KEYS.find((one) => node.get(one) !== undefined);
  if (!key) return {};
  const { data = {}, mismatches } = checkShape(shape, node.get(key) ?? null, `\`${key}\``);
  for (const { path, message, remedy } of mismatches)
    report.error({ code: 'compression/invalid', message, remedy, at: [...node.path, key, ...path] });
  return Object.fromEntries(
    Object.entries(data).map(([side, names]) => [side, [...new Set(names?.map((name) => name.toLowerCase()))]]),
  );
}

/** The setting in force for each operation. */
export function settingsOf(graph: Graph, report: Reporter): Map<Node, Setting> {
  const general = ownSetting(graph.root, report);
  const ofItems = new Map<Node | undefined, Partial<Setting>>(
    graph.all('PathItem').map((item) => [item, ownSetting(item, report)]),
  );
  // The root speaks for this API's server, which is not the one that answers a webhook or callback.
  const served = new Set(
    graph.all('Paths').flatMap((paths) => paths.children().flatMap((item) => graph.operationsOf(item))),
  );
  return new Map(
    graph.all('Operation').map((operation) => [
      operation,
      {
        consumes: [],
        produces: [],
        ...(served.has(operation) && general),
        ...ofItems.get(operation.owner),
        ...ownSetting(operation, report),
      },
    ]),
  );
}
