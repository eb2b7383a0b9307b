const VARIABLE = /\{([^{}]+)\}/g;

/** The names in braces in a path or a server's URL, in order. */
export const variablesOf = (template: string): string[] =>
  Array.from(template.matchAll(VARIABLE), ([, name = '']) => name);

export const withoutVariables = (template: string): string => template.replace(VARIABLE, '');

/** What two paths share if they differ only in the names of their variables, and so are the same path. */
export const pathIdentity = (path: string): string => path.replace(VARIABLE, '{}');
