import type { Text } from '../../document/write/text.js';
import type { Place } from '../../problems/place.js';

export const STANDARD_OUTPUT = '-';

/** Where an output goes. */
export interface Destination {
  readonly name: string;
  /** An absolute path, or `STANDARD_OUTPUT`. */
  readonly file: string;
  /** Where the user named the file. */
  readonly place?: Place | undefined;
}

/** An output that has been made, and is yet to be delivered. */
export interface Finished {
  readonly output: Destination;
  readonly text: Text;
}
