/** `//user:`, also with JSON-escaped slashes, or with the one slash that is left when a URL becomes a file path. */
const USER = String.raw`:(?:\\?/){1,2}[^\s/:"[]{0,256}:`;
const PASSWORD = String.raw`[^\s/?#"]{1,4096}`;
/** An unescaped `/`, `?` or `#` makes the URL invalid, but is still a secret. A port, or a variable for one, is not. */
const UNESCAPED_PASSWORD = String.raw`(?!\d*[/?#]|\{)[^\s@"]{1,4096}`;
const AFTER_USER = new RegExp(`(${USER})(${PASSWORD}|${UNESCAPED_PASSWORD})(?=@)`, 'g');
/** Some hosts take a token in place of the user's name. */
const LONE_USER = /(https?:(?:\\?\/){1,2})([^\s/?#:"@]{1,4096})(?=:?@[^\s/?#:"@]*(?::\d+)?(?:[\s/?#"'\\]|$))/gi;
const WEB_URL = /https?:[^\s"'`<>]+/gi;
/** A query's parameter whose name says that it is a secret: `access_token`, `apiKey`, `sig`, `X-Amz-Signature`. */
const IN_QUERY =
  /([?&][\w.-]{0,40}(?:token|key|secret|password|sig|signature|credential)=)([^\s&#"'`<>{}\\]{0,4096}[^\s&#"'`<>{}\\.,:)])/gi;

function masked(text: string, mask: (secret: string) => string): string {
  const replace = (_: string, before: string, secret: string): string => before + mask(secret);
  const withoutLogins = text.includes('@') ? text.replace(AFTER_USER, replace).replace(LONE_USER, replace) : text;
  return text.includes('?') ? withoutLogins.replace(WEB_URL, (url) => url.replace(IN_QUERY, replace)) : withoutLogins;
}

/** A text to be shown, with `***` for each password or token of a URL in it. Call it before the text is cut short. */
export const hidePasswords = (text: string): string => masked(text, () => '***');

/** Like `hidePasswords`, for a line of a file, whose columns must not shift. */
export const hidePasswordsInLine = (line: string): string => masked(line, (secret) => '*'.repeat(secret.length));

/** Like `hidePasswords`, for a JSON Pointer, one of whose keys may be a URL. */
export function hidePasswordsInPointer(pointer: string): string {
  if (!/[@?]/.test(pointer)) return pointer;
  const hide = (key: string): string => hidePasswords(key.replaceAll('~1', '/')).replaceAll('/', '~1');
  return pointer.split('/').map(hide).join('/');
}

/** At an `@`: what stands between `//user:` and there. */
const PASSWORD_BEFORE = /(?<=:\\?\/\\?\/[^\s/?#:"@[]{0,256}:([^\s/?#"@]{1,256}))@/y;
/** `{password}`, `<password>`, `$PASSWORD`, `****`, or just the word */
const PLACEHOLDER = /^[{<[$]|^(?:[*x.]+|pass|password)$/i;

/** Whether a text has a URL with a literal password. It is quick enough for a whole output. */
export function hasPassword(text: string): boolean {
  for (let at = text.indexOf('@'); at >= 0; at = text.indexOf('@', at + 1)) {
    PASSWORD_BEFORE.lastIndex = at;
    const password = PASSWORD_BEFORE.exec(text)?.[1];
    if (password !== undefined && !PLACEHOLDER.test(password)) return true;
  }
  return false;
}
