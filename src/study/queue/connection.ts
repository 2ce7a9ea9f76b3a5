/** The way to Redis. BullMQ and ioredis are optional, so only this file loads them, and only when asked. */

import type * as BullMq from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError, messageOf, RunError } from '../../errors.js';
import { parseQueueUrl } from './address.js';

export const QUEUE_NAME = 'wanet';
const CONNECT_SECONDS = 5;
const RETRY_MILLISECONDS = 1000;
const ASK_TLS = 'Is it Redis, and is the URL rediss:// if and only if the server has TLS?';

export interface Connection {
  bullmq: typeof BullMq;
  redis: Redis;
  /** The URL without its user and password: the only form that may be shown. */
  address: string;
  database: number;
}

/** Fails soon if Redis does not answer. Once it has answered, a lost connection is tried again and again. */
export async function connect(url: string, onWarning?: (warning: string) => void): Promise<Connection> {
  const { address, options } = parseQueueUrl(url);
  const [bullmq, { Redis }] = await loadLibraries();
  const redis = new Redis({
    ...options,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MILLISECONDS,
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(
        () => reject(new Error(`no answer within ${CONNECT_SECONDS} s. ${ASK_TLS}`)),
        CONNECT_SECONDS * 1000,
      );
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
  return { bullmq, redis, address, database: options.db };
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
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return 'no host has that name';
  const message = messageOf(error) || String(code);
  if (/^(?:ECONNRESET|EPIPE|ERR_SSL_)/.test(code ?? '') || /^(?:Connection is closed|Protocol error)/.test(message))
    return `the server broke off. ${ASK_TLS}`;
  if (/certificate/i.test(message)) return `${message}. NODE_EXTRA_CA_CERTS names a file of more authorities to trust`;
  if (/^ERR DB index/.test(message)) return 'it has no database of that number';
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
