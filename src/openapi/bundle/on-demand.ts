import type { Json } from '../../document/tree/json.js';
import type { Reporter } from '../../problems/problem.js';
import type { Access } from '../../sources/access.js';
import type { StageNote } from '../model/history.js';
import { mayReferOutside } from './external.js';
import type { BundleSettings } from './settings.js';

export interface BundleContext {
  readonly input: string;
  readonly access: Access;
  readonly bundling?: BundleSettings | undefined;
  readonly note?: (note: StageNote) => void;
}

/** Bundles the description at `input`. The bundler is loaded only if there may be anything to bundle. */
export async function bundled(
  document: Json,
  { input, access, bundling, note }: BundleContext,
  report: Reporter,
): Promise<Json> {
  if (!mayReferOutside(document)) return document;
  const { bundle } = await import('./index.js');
  return bundle(document, input, access, report, bundling, note);
}
