import type { Diagnostic } from '../../problems/diagnostic.js';

export interface ExplainedChange {
  /** `written` opens the history of a node: where the input has it. */
  readonly kind: 'written' | 'added' | 'changed' | 'moved' | 'removed';
  /** As JSONPath. */
  readonly path: string;
  /** The values, where they are short. */
  readonly values: string;
  readonly reason: string;
}

export interface ExplainedStep {
  readonly stage: string;
  /** The stage's main option, in short. */
  readonly label: string;
  /** Where the pipeline names the stage. */
  readonly place: string;
  readonly changes: readonly ExplainedChange[];
  readonly hasFailed: boolean;
}

export interface ExplainedOutput {
  readonly name: string;
  readonly file: string;
  readonly from: string | undefined;
  readonly steps: readonly ExplainedStep[];
  readonly hasFailed: boolean;
}

export type Presence = 'present' | 'changed' | 'hidden' | 'added' | 'absent' | 'failed';

/** An operation or schema, and its status in each output. */
export interface Item {
  readonly kind: 'operation' | 'schema';
  readonly name: string;
  readonly presence: readonly Presence[];
}

/** What a pipeline does to one input. */
export interface Explanation {
  readonly input: string;
  /** Set when only the history of some nodes is asked for. */
  readonly written?: readonly ExplainedChange[] | undefined;
  readonly shared: readonly ExplainedStep[];
  readonly outputs: readonly ExplainedOutput[];
  items(): readonly Item[];
}

export type PageRenderer = (explanations: readonly Explanation[], diagnostics: readonly Diagnostic[]) => string;
