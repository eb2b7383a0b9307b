import { withEntry } from '../../document/tree/edit.js';
import { fieldsOf, type Json } from '../../document/tree/json.js';
import type { Reporter } from '../../problems/problem.js';
import type { NullReading } from '../meaning/null.js';
import { quoteVersions, requireVersion, type Version } from '../model/version.js';
import { convert } from './conversion.js';
import { schemasTo30 } from './down/schemas-to-3.0.js';
import { FROM_20 } from './up/from-2.0.js';
import { FROM_30 } from './up/from-3.0.js';

export interface UpgradeOptions {
  readonly nullable?: NullReading;
}

const WRITTEN = { '3.0': '3.0.3', '3.1': '3.1.0', '3.2': '3.2.0' };

function to31(document: Json, from: Version, options: UpgradeOptions, report: Reporter): Json {
  if (from === '3.1') return document;
  return convert(quoteVersions(document), from === '2.0' ? FROM_20 : FROM_30, report, options);
}

/** A description in a later version; itself if it has that version or a later one already. */
export function upgrade(document: Json, to: '3.0' | '3.1' | '3.2', options: UpgradeOptions, report: Reporter): Json {
  const from = requireVersion(document, report);
  if (!from || from >= to) return document;
  // Swagger's schemas can say things that 3.0's cannot, so it goes to 3.1 first. All of 3.1 is valid 3.2.
  const v31 = to31(document, from, options, report);
  const result = to === '3.0' ? schemasTo30(v31, 'exact', report) : v31;
  return withEntry(fieldsOf(result), 'openapi', WRITTEN[to]);
}
