import type { Node } from './node.js';

/** A meaning for schema keywords: a JSON Schema draft, or OpenAPI 3.0's own, which 2.0 shares. */
export type Dialect = 'openapi-3.0' | 'draft-04' | 'draft-06' | 'draft-07' | '2019-09' | '2020-12';

const OLDEST_FIRST: readonly Dialect[] = ['openapi-3.0', 'draft-04', 'draft-06', 'draft-07', '2019-09', '2020-12'];

export const isBefore = (dialect: Dialect, other: Dialect): boolean =>
  OLDEST_FIRST.indexOf(dialect) < OLDEST_FIRST.indexOf(other);

/** The dialect that a `$schema` names; undefined for one that we do not know. */
export function dialectNamed(uri: string): Dialect | undefined {
  if (/spec\.openapis\.org\/oas\/3\.[12]\/dialect|json-schema\.org\/schema#?$/.test(uri)) return '2020-12';
  const name = /json-schema\.org\/(?:draft\/)?(draft-0[4-7]|2019-09|2020-12)\//.exec(uri)?.[1];
  return name === 'draft-05' ? 'draft-04' : OLDEST_FIRST.find((draft) => draft === name);
}

function statedDialect(node: Node): string | undefined {
  if (node.kind === 'Schema') return node.string('$schema');
  return node.kind === 'Root' ? node.string('jsonSchemaDialect') : undefined;
}

/** The dialect that a schema is written in: the nearest `$schema`, else the document's. */
export function dialectOf(schema: Node): Dialect | undefined {
  if (schema.version < '3.1') return 'openapi-3.0';
  for (let node: Node | undefined = schema; node; node = node.parent) {
    const uri = statedDialect(node);
    if (uri !== undefined) return dialectNamed(uri);
  }
  return '2020-12';
}

/** Before 2019-09, the keywords beside a `$ref` are ignored. An unknown dialect is read as 2020-12. */
export function ignoresSiblings(dialect: Dialect | undefined): boolean {
  return dialect !== undefined && isBefore(dialect, '2019-09');
}

/** Whether the keywords of a schema object count. They do unless they stand beside a `$ref` that overrides them. */
export function keywordsCount(schema: Node): boolean {
  return !schema.has('$ref') || !ignoresSiblings(dialectOf(schema));
}
