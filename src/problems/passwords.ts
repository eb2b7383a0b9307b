/** `//user:`, also with the slashes escaped as JSON may have them, or with the one that is left in a path. */
const USER = String.raw`:(?:\\?/){1,2}[^\s/:"[]{0,256}:`;
const PASSWORD = String.raw`[^\s/?#"]{1,4096}`;
/** An unescaped `/`, `?` or `#` spoils the URL, but not the secret. A port, or a variable for one, is none. */
const UNESCAPED_PASSWORD = String.raw`(?!\d*[/?#]|\{)[^\s@"]{1,4096}`;
const AFTER_USER = new RegExp(`(${USER})(${PASSWORD}|${UNESCAPED_PASSWORD})(?=@)`, 'g');
/** Some hosts take a token in place of the user's name. */
const LONE_USER = /(https?:(?:\\?\/){1,2})([^\s/?#:"@]{1,4096})(?=:?@[^\s/?#:"@]*(?::\d+)?(?:[\s/?#"'\\]|$))/gi;

function masked(text: string, mask: (secret: string) => string): string {
  if (!text.includes('@')) return text;
  const replace = (_: string, before: string, secret: string): string => before + mask(secret);
  return text.replace(AFTER_USER, replace).replace(LONE_USER, replace);
}

/** A text to be shown, with `***` for the password of each URL in it. Call it before the text is cut short. */
export const hidePasswords = (text: string): string => masked(text, () => '***');

/** The same for a line of a file, whose columns must stay where they are. */
export const hidePasswordsInLine = (line: string): string => masked(line, (secret) => '*'.repeat(secret.length));

/** The same for a JSON Pointer, one of whose keys may be a URL. */
export function hidePasswordsInPointer(pointer: string): string {
  if (!pointer.includes('@')) return pointer;
  const hide = (key: string): string => hidePasswords(key.replaceAll('~1', '/')).replaceAll('/', '~1');
  return pointer.split('/').map(hide).join('/');
}
