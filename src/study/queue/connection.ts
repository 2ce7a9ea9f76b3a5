/** The way to Redis. BullMQ and ioredis are optional, so only this file loads them, and only when asked. */

import type * as BullMq from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError, messageOf, RunError } from '../../errors.js';

export const QUEUE_NAME = 'wanet';
const CONNECT_SECONDS = 5;
const RETRY_MILLISECONDS = 1000;

export interface Connection {
  bullmq: typeof BullMq;
  redis: Redis;
  /** The URL without its user and password: the only form that may be shown. */
  address: string;
}

export function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // An unescaped / ? or # in a password ends the host early, and would make the password's start look like one.
  const isPlain =
    parsed?.hostname && /^(?:\/\d*)?$/.test(parsed.pathname) && !`${parsed.search}${parsed.hash}`.includes('@');
  if (!parsed || !isPlain || !/^rediss?:$/.test(parsed.protocol) || /%(?![\da-f]{2})/i.test(url)) {
    throw new InputError(
      'the queue must be redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS. Percent-encode / ? # % in a password',
    );
  }
  return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
}

/** Fails soon if Redis does not answer. Once it has answered, a lost connection is tried again and again. */
export async function connect(url: string, onWarning?: (warning: string) => void): Promise<Connection> {
  const address = addressOf(url);
  const [bullmq, { Redis }] = await loadLibraries();
  const password = new URL(url).password ? undefined : process.env.WANET_QUEUE_PASSWORD;
  const redis = new Redis(url, {
    ...(password && { password }),
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MILLISECONDS,
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer within ${CONNECT_SECONDS} s`)), CONNECT_SECONDS * 1000);
      redis.on('error', reject).connect().then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    throw new RunError(`cannot use Redis at ${address}: ${causeOf(error)}`);
  } finally {
    clearTimeout(timer);
  }
  const warnOfLoss = (): void => {
    onWarning?.(`lost Redis at ${address}; trying again`);
    redis.once('ready', () => redis.once('reconnecting', warnOfLoss));
  };
  redis.once('reconnecting', warnOfLoss);
  return { bullmq, redis, address };
}

async function loadLibraries(): Promise<[typeof BullMq, { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if (!/MODULE_NOT_FOUND$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    throw new InputError('a queue needs two more packages: run "npm install bullmq ioredis" where wanet is installed');
  }
}

function causeOf(error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ECONNREFUSED') return 'nothing listens there. Is redis-server running?';
  const message = messageOf(error) || String(code);
  if (/^(?:NOAUTH|WRONGPASS)/.test(message)) return 'the password is missing or wrong';
  // A server that does not know a command repeats its arguments, which at this stage may be the password.
  return message.replace(/,? with args beginning with.*/s, '');
}

/** Settles like `work`, or with undefined as soon as `signal` aborts: a call to an absent Redis would wait for ever. */
export function unlessAborted<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => resolve(undefined);
    if (signal.aborted) giveUp();
    signal.addEventListener('abort', giveUp);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
  });
}
