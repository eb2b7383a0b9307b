/** Whether a URL's host is on a list of `example.com`, `example.com:8080` and `*.example.com`. */
export function isListed({ host, hostname }: URL, entries: readonly string[]): boolean {
  const matches = (entry: string): boolean =>
    entry === host || entry === hostname || (entry.startsWith('*.') && hostname.endsWith(entry.slice(1)));
  return entries.some((entry) => matches(entry.toLowerCase()));
}

export function isLoopback({ hostname }: URL): boolean {
  return hostname === 'localhost' || hostname === '[::1]' || /^127(?:\.\d+){3}$/.test(hostname);
}

export function portOf({ port, protocol }: URL): string {
  if (port) return port;
  return protocol === 'https:' ? '443' : '80';
}
