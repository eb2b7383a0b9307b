import { fileURLToPath } from 'node:url';

/** The path of a file that ships with the package. */
export const packagePath = (name: string): string => fileURLToPath(new URL(`../../${name}`, import.meta.url));
