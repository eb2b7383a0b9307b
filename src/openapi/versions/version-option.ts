import * as z from 'zod';

/** A version as an option. YAML reads a bare `3.0` as the number 3. */
export function versionOption<const Versions extends readonly [string, ...string[]]>(
  versions: Versions,
): z.ZodType<Versions[number]> {
  const bare = z.literal(versions.map(Number)).transform((number) => number.toFixed(1) as Versions[number]);
  return z.union([z.enum(versions), bare]).describe('The version to write.');
}
