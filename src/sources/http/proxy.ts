import { BlockList, isIP } from 'node:net';
import { isLoopback, portOf } from './hosts.js';

export interface ProxyServer {
  readonly url: URL;
  /** The environment variable that names it. */
  readonly variable: string;
}

function isInRange(address: string, range: string): boolean {
  const [network = '', bits = ''] = range.split('/');
  const version = isIP(network);
  const isRange = version !== 0 && /^\d+$/.test(bits) && Number(bits) <= (version === 4 ? 32 : 128);
  if (!isRange || isIP(address) !== version) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const list = new BlockList();
  list.addSubnet(network, Number(bits), family);
  return list.check(address, family);
}

/** Whether an entry of `NO_PROXY` covers a URL. A name covers its subdomains too. */
function exempts(entry: string, url: URL): boolean {
  const address = url.hostname.replace(/^\[|\]$/g, '');
  if (entry === '*' || entry === address) return true;
  if (entry.includes('/')) return isInRange(address, entry);
  const name = entry.replace(/^\*?\./, '');
  const spellings = [url.hostname, `${url.hostname}:${portOf(url)}`];
  return name !== '' && spellings.some((host) => host === name || host.endsWith(`.${name}`));
}

function isExempt(url: URL, environment: NodeJS.ProcessEnv): boolean {
  const entries = (environment.no_proxy || environment.NO_PROXY || '').toLowerCase().split(/[\s,]+/);
  return entries.some((entry) => exempts(entry, url));
}

/** The spelling of `ALL_PROXY` that would send a URL through a proxy in tools that read it. */
export function unreadProxyVariable(url: URL, environment: NodeJS.ProcessEnv): string | undefined {
  if (isLoopback(url) || isExempt(url, environment)) return undefined;
  return ['all_proxy', 'ALL_PROXY'].find((name) => environment[name]);
}

/** The proxy that the environment names for a URL. A variable in lower case wins, as it does for curl. */
export function proxyFor(url: URL, environment: NodeJS.ProcessEnv): ProxyServer | undefined {
  const names = url.protocol === 'https:' ? ['https_proxy', 'HTTPS_PROXY'] : ['http_proxy', 'HTTP_PROXY'];
  const variable = names.find((name) => environment[name]);
  if (!variable || isExempt(url, environment)) return undefined;
  const value = String(environment[variable]).trim();
  const written = value.includes('://') ? value : `http://${value}`;
  const proxy = /^https?:/i.test(written) && URL.canParse(written) ? new URL(written) : undefined;
  // A proxy on another machine cannot reach a server on this one.
  if (isLoopback(url) && !(proxy && isLoopback(proxy))) return undefined;
  if (!proxy) throw new Error(`${variable} does not name an http or https proxy`);
  return { url: proxy, variable };
}
