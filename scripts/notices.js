import { readdirSync, readFileSync } from 'node:fs';

/** The compiled validators are made of these. */
const IN_VALIDATORS = ['node_modules/ajv', 'node_modules/@seriousme/openapi-schema-validator'];

const packageFolderOf = (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0];

function licenceOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file, so it cannot be embedded.`);
  return readFileSync(`${folder}/${file}`, 'utf8');
}

/** Code that a library has itself inlined has its notice in a comment, which bundling drops. */
function copyrightCommentsIn(path) {
  const comments = readFileSync(path, 'utf8').match(/\/\*[\s\S]*?\*\/|(?:^[ \t]*\/\/.*\n)+/gm) ?? [];
  return comments.filter((comment) => /copyright/i.test(comment));
}

/** The notices for the libraries among the files that were joined. */
export function noticesFor(paths) {
  const folders = new Set([...paths.map(packageFolderOf).filter(Boolean), ...IN_VALIDATORS]);
  const notices = [...folders].sort().map((folder) => {
    const name = folder.replace(/^.*node_modules\//, '');
    const comments = paths.filter((path) => packageFolderOf(path) === folder).flatMap(copyrightCommentsIn);
    return [`== ${name}`, licenceOf(folder), ...new Set(comments)].join('\n\n');
  });
  return `These files include the following libraries.\n\n${notices.join('\n\n')}`;
}
