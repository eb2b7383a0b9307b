import { type Path, startsWith } from '../../document/tree/json.js';
import type { Kind } from '../../openapi/model/kinds.js';
import { isObjectKind, type Node } from '../../openapi/model/node.js';
import type { Graph } from '../../openapi/model/references/graph.js';
import type { Finding, Reporter } from '../../problems/problem.js';

/** A field that OpenAPI has not adopted, and the stage that handles it. */
interface Proposal {
  readonly at: Path;
  readonly stage: string;
  /** The faults here and below are this field's doing. */
  readonly scope: Path;
}

interface ProposedField {
  readonly key: string;
  /** The kinds of object that may have it. By default, all whose keys are not names. */
  readonly kinds?: readonly Kind[];
  readonly stage: string;
}

const FIELDS: readonly ProposedField[] = [
  { key: 'experimental', stage: 'experimental: annotate' },
  { key: 'alternativeSchema', kinds: ['Schema'], stage: 'inline-schemas' },
  { key: 'compression', kinds: ['Root', 'PathItem', 'Operation'], stage: 'compression' },
  { key: 'compatibility', kinds: ['Info'], stage: 'compatibility' },
  { key: 'compatibilityStrategy', kinds: ['Info'], stage: 'compatibility' },
];

function proposalAt(node: Node, { key, stage }: ProposedField): Proposal {
  const at = [...node.path, key];
  // The stage fills in a missing version too.
  return { at, stage, scope: node.kind === 'Info' && node.get('version') === undefined ? node.path : at };
}

export function proposalsIn(graph: Graph): Proposal[] {
  const custom = graph.all('SecurityScheme').filter((scheme) => scheme.get('type') === 'custom');
  const proposals: Proposal[] = custom.map(({ path }) => ({
    at: [...path, 'type'],
    stage: 'custom-security',
    scope: path,
  }));
  const hasFixedKeys = (node: Node): boolean => isObjectKind(node.kind) && node.kind !== 'SecurityRequirement';
  for (const field of FIELDS) {
    const nodes: readonly Node[] = field.kinds?.flatMap((kind) => graph.all(kind)) ?? graph.having([field.key]);
    for (const node of nodes.filter((one) => one.has(field.key) && hasFixedKeys(one)))
      proposals.push(proposalAt(node, field));
  }
  return proposals;
}

/** Reports the official schema's faults, with those that a stage would fix put in words that name it. */
export function reportWithProposals(
  faults: readonly Finding[],
  proposals: readonly Proposal[],
  report: Reporter,
): void {
  const explained = new Set<Finding>();
  for (const { at, stage, scope } of proposals) {
    const own = faults.filter((fault) => startsWith(fault.at ?? [], scope));
    for (const fault of own) explained.add(fault);
    const field = at.at(-1) === 'type' ? 'type: custom' : at.at(-1);
    const words = {
      message: `\`${field}\` is not standard OpenAPI.`,
      remedy: `Run the stage \`${stage}\` before \`validate\`.`,
      at,
    };
    // From 3.1 on, a schema may have any keyword, though no tool will act on it.
    if (own.length) report.error({ code: 'validate/schema', ...words });
    else report.warning({ code: 'validate/proposal', ...words });
  }
  for (const fault of faults) if (!explained.has(fault)) report.error(fault);
}
