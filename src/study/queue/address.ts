import type { RedisOptions } from 'ioredis';
import { InputError } from '../../errors.js';

const FORM = 'redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS';
const ENCODE = 'Percent-encode / ? # % in a password';
const DEFAULT_PORT = 6379;
const PARAMETERS = ['db', 'family', 'username', 'password'];

export interface QueueAddress {
  /** The URL without its user and password: the only form that may be shown. */
  address: string;
  options: Pick<RedisOptions, 'host' | 'port' | 'family' | 'username' | 'password' | 'tls'> & { db: number };
}

/** The URL is read here alone, so that what is printed is what is connected to. No error repeats any part of it. */
export function parseQueueUrl(text: string, passwordAside = process.env.WANET_QUEUE_PASSWORD): QueueAddress {
  if (!/^\s*rediss?:\/\//i.test(text)) throw refusal('starts with neither redis:// nor rediss://');
  if (!URL.canParse(text)) throw refusal('has no valid host, or no port from 1 to 65535', ENCODE);
  const url = new URL(text);
  const { protocol, hostname, port, pathname, searchParams } = url;
  // An unescaped / ? or # in a password ends the host early, and would make the password's start look like one.
  if (url.hash || `${pathname}${url.search}`.includes('@')) throw refusal('has a stray # or @', ENCODE);
  if (!/^(?:[\w.-]+|\[.+\])$/.test(hostname)) throw refusal('has no valid host');
  if (port === '0') throw refusal('has no port from 1 to 65535');
  if ([...searchParams.keys()].some((name) => !PARAMETERS.includes(name)))
    throw refusal(`has a parameter other than ${PARAMETERS.join(', ')}`);
  const database = pathname.slice(1) || searchParams.get('db') || '';
  if (!/^\d{0,9}$/.test(database)) throw refusal('has a database that is not a whole number');
  const family = searchParams.get('family') ?? '0';
  if (!/^[046]$/.test(family)) throw refusal('has a family other than 0, 4 or 6');
  const host = hostname.replace(/^\[|\]$/g, '');
  return {
    address: `${protocol}//${url.host}${database && `/${database}`}`,
    options: {
      host,
      port: Number(port || DEFAULT_PORT),
      db: Number(database),
      family: Number(family),
      username: decoded(url.username) || searchParams.get('username') || undefined,
      password: decoded(url.password) || searchParams.get('password') || passwordAside || undefined,
      ...(protocol === 'rediss:' && { tls: {} }),
    },
  };
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw refusal('has a % that encodes no character', ENCODE);
  }
}

function refusal(cause: string, cure?: string): InputError {
  return new InputError(`the queue's URL ${cause}. Write ${FORM}${cure ? `. ${cure}` : ''}`);
}
