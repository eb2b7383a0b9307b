import nodePath, { type PlatformPath } from 'node:path';
import { pathToFileURL } from 'node:url';

/** The file name that means standard input. */
export const STANDARD_INPUT = '-';

export const isWebUrl = (location: string): boolean => /^https?:\/\//i.test(location);

/** The hosts that a user allows by naming these locations on the command line. */
export function hostsOf(locations: readonly string[]): string[] {
  return locations.filter((one) => isWebUrl(one) && URL.canParse(one)).map((url) => new URL(url).host);
}

/**
 * The URI reference that leads from a folder to a file. No relative reference reaches another Windows drive or a
 * network share, so those get a `file:` URL.
 */
export function uriFrom(folder: string, path: string, system: PlatformPath = nodePath): string {
  const relative = system.relative(folder, path);
  const rootOf = (one: string): string => system.parse(system.resolve(one)).root.toLowerCase();
  if (rootOf(folder) !== rootOf(path))
    return pathToFileURL(system.resolve(path), { windows: system.sep === '\\' }).href;
  return relative.replaceAll(system.sep, '/').replace(/[%#?: ]/g, encodeURIComponent);
}
