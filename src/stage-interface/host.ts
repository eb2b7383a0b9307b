import { dirname, resolve } from 'node:path';
import type { VFile } from 'vfile';
import type { Explainer } from '../document/tree/changes.js';
import type { Json } from '../document/tree/json.js';
import { mayReferOutside } from '../openapi/bundle/external.js';
import type { Place } from '../problems/place.js';
import type { Reporter } from '../problems/problem.js';
import { Access } from '../sources/access.js';
import { Files } from '../sources/files.js';

/** What the pipeline hands a stage through the file's data. */
export interface Host {
  readonly files: Files;
  readonly access: Access;
  /** The path of the description. */
  readonly input: string;
  /** Whether references to other files are to be pulled in. */
  readonly bundles: boolean;
  /** The folder that paths in the options are relative to. */
  readonly directory: string;
  /** Where the stage was asked for. */
  readonly place?: Place | undefined;
  /** Set while `oaspipe explain` is listening. */
  readonly explain?: Explainer | undefined;
}

declare module 'vfile' {
  interface DataMap {
    oaspipe: Host;
  }
}

/** The host of a stage in a plain unified processor. */
export function standaloneHost({ cwd, path }: VFile): Host {
  const files = new Files(cwd);
  const input = resolve(cwd, path ?? 'openapi.yaml');
  const access = new Access(files, { paths: [cwd, dirname(input)], hosts: [] });
  return { files, access, input, bundles: false, directory: cwd };
}

/** Bundles a document, if the pipeline asks for that and there is anything to pull in. */
export async function bundled(document: Json, { bundles, input, access }: Host, report: Reporter): Promise<Json> {
  if (!bundles || !mayReferOutside(document)) return document;
  const { bundle } = await import('../openapi/bundle/index.js');
  return bundle(document, input, access, report);
}
