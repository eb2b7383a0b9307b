import type { Code } from '../codes.js';
import type { Limits } from '../document/limits.js';

/** A stage's name, or its name with its options. */
type StageEntry = string | Readonly<Record<string, unknown>>;

interface Steps {
  readonly stages?: readonly StageEntry[];
  readonly comments?: 'keep' | 'drop';
}

/** The content of a pipeline file. */
export interface Pipeline extends Steps {
  readonly input: string;
  readonly vars?: Readonly<Record<string, string | number | boolean>>;
  readonly output?: string;
  readonly outputs?: Readonly<Record<string, Steps & { readonly file: string; readonly from?: string }>>;
  readonly bundle?: boolean;
  readonly allow?: { readonly paths?: readonly string[]; readonly hosts?: readonly string[] };
  readonly limits?: Partial<Limits>;
  readonly diagnostics?: Readonly<Partial<Record<Code, 'off' | 'info' | 'warning' | 'error'>>>;
}
