import { dirname } from 'node:path';
import type { Source } from '../../document/source/source.js';
import type { Json } from '../../document/tree/json.js';
import { type BundleContext, bundled } from '../../openapi/bundle/on-demand.js';
import { requireDescription } from '../../openapi/model/version.js';
import type { Place } from '../../problems/place.js';
import { type Reporter, SILENT } from '../../problems/problem.js';
import type { Access } from '../../sources/access.js';
import { resolvePath } from '../../sources/files.js';

interface ReleaseContext extends Omit<BundleContext, 'input'> {
  /** The folder that a path is relative to. */
  readonly directory: string;
}

/** The description that a user names, bundled. Undefined, after an error, if the file is not a description. */
export async function readRelease(
  name: string,
  context: ReleaseContext,
  report: Reporter,
  place?: Place,
): Promise<Json | undefined> {
  const { directory, bundling } = context;
  const { files } = context.access;
  const complete = async (source: Source, access: Access): Promise<Json | undefined> => {
    if (!requireDescription(source, report)) return undefined;
    return bundled(source.value, { access, input: source.path, bundling }, { ...SILENT, error: report.error });
  };
  const isInGit = name.startsWith('git:') && !files.exists(resolvePath(directory, name));
  if (!isInGit) {
    const source = await context.access.named(name, directory, place);
    return complete(source, context.access.widened(dirname(source.path)));
  }

  const { openInGit } = await import('../../sources/git.js');
  const { revision, path } = openInGit(files, name, directory, place);
  try {
    await files.load(path, place);
    return await complete(files.document(path, place), context.access.widened(revision.folder));
  } finally {
    revision.close();
  }
}
