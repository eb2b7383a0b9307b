import type { Problem, Severity } from './problem.js';

/** One message of a run. */
export interface Diagnostic {
  readonly severity: Severity;
  readonly code: string;
  /** What is wrong, and what to do about it. */
  readonly message: string;
  /** Relative to the working directory. */
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The place in the document as the stage received it. */
  readonly pointer?: string;
  readonly stage?: string;
  readonly output?: string;
}

/** A diagnostic, with the text and the separate remedy that a terminal shows. */
export interface Entry {
  readonly diagnostic: Diagnostic;
  readonly problem: Problem;
}

export interface OutputStatus {
  readonly name: string;
  /** Relative to the working directory, or `-`. */
  readonly file: string;
  readonly status: 'written' | 'unchanged' | 'stale' | 'failed';
}
