/** The sweep's end of the queue. */

import type { Queue, QueueEvents, Job as QueueJob } from 'bullmq';
import { messageOf, RunError } from '../../errors.js';
import { MEBIBYTE } from '../../files/input/limits.js';
import { type Job, planJob, type Runner } from '../pool/job.js';
import { outcomeSchema, type RunOutcome } from '../pool/outcome.js';
import { type Connection, connect, QUEUE_NAME, unlessAborted } from './connection.js';
import { type Parcel, pack } from './parcel.js';

const DEFAULT_JOBS_IN_QUEUE = 256;
/** Redis holds its data in memory, and every job carries its layout. */
const MAX_QUEUED_BYTES = 256 * MEBIBYTE;
/** Events say when a job ends. Looking now and then covers those that a broken connection loses. */
const LOOK_MILLISECONDS = 5000;
const PATIENCE_SECONDS = 60;
const WITHDRAW_MILLISECONDS = 2000;
/** How long a result waits for a sweep that was killed. */
const KEEP = { age: 7 * 24 * 3600 };

export async function openQueueRunner(
  url: string,
  capacity = DEFAULT_JOBS_IN_QUEUE,
  onWarning?: (warning: string) => void,
): Promise<Runner> {
  return new QueueRunner(await connect(url, onWarning), capacity, onWarning);
}

class QueueRunner implements Runner {
  private readonly queue: Queue<Parcel>;
  private readonly events: QueueEvents;
  private readonly watch: NodeJS.Timeout;
  private readonly lost = new AbortController();
  /** By job name. */
  private readonly wakers = new Map<string, () => void>();
  private readonly queuedBytes = new Map<string, number>();
  private lastSubmission: Promise<unknown> = Promise.resolve();
  private onRoom: (() => void) | undefined;
  private looksWithoutRedis = 0;
  private hadWorkers = true;

  constructor(
    private readonly connection: Connection,
    readonly capacity: number,
    private readonly onWarning?: (warning: string) => void,
  ) {
    const { bullmq, redis } = connection;
    const wake = ({ jobId }: { jobId: string }): void => this.wakers.get(jobId)?.();
    // The connection reports its own troubles, and a call that fails rejects.
    this.queue = new bullmq.Queue<Parcel>(QUEUE_NAME, { connection: redis }).on('error', () => {});
    this.events = new bullmq.QueueEvents(QUEUE_NAME, { connection: redis }).on('error', () => {});
    this.events.on('completed', wake).on('failed', wake);
    this.watch = setInterval(() => this.look(), LOOK_MILLISECONDS);
  }

  async run(job: Job, signal: AbortSignal): Promise<RunOutcome | undefined> {
    const stop = AbortSignal.any([signal, this.lost.signal]);
    try {
      const outcome = await unlessAborted(this.follow(job, stop), stop);
      this.lost.signal.throwIfAborted();
      // BullMQ keeps a job that a worker holds, so its result will be there when the sweep resumes.
      await unlessAborted(this.queue.remove(job.name), AbortSignal.timeout(WITHDRAW_MILLISECONDS));
      return outcome;
    } catch (error) {
      throw new RunError(`Redis at ${this.connection.address}: ${messageOf(error)}`);
    } finally {
      this.wakers.delete(job.name);
      this.queuedBytes.delete(job.name);
      this.onRoom?.();
    }
  }

  async close(): Promise<void> {
    clearInterval(this.watch);
    const closing = Promise.allSettled([this.events.close(), this.queue.close()]);
    await unlessAborted(closing, AbortSignal.timeout(WITHDRAW_MILLISECONDS));
    this.connection.redis.disconnect();
  }

  /** A job's id is its name, so a resumed sweep finds what it left in the queue instead of adding it again. */
  private async follow(job: Job, stop: AbortSignal): Promise<RunOutcome | undefined> {
    if ((await this.queue.getJobState(job.name)) === 'failed') await this.queue.remove(job.name);
    while (!stop.aborted) {
      const woken = new Promise<void>((wake) => this.wakers.set(job.name, wake));
      const state = await this.queue.getJobState(job.name);
      if (state === 'completed' || state === 'failed') {
        const ended = await this.queue.getJob(job.name);
        if (ended?.finishedOn) return state === 'failed' ? failureOf(ended) : outcomeOf(ended.returnvalue);
      } else if (state === 'unknown') {
        const submission = this.lastSubmission.then(() => this.submit(job, stop));
        this.lastSubmission = submission.catch(() => {});
        const failure = await submission;
        if (failure) return failure;
      }
      await woken;
    }
    return undefined;
  }

  /** One at a time, so that one plan is in memory. Gives an outcome only for a run that cannot be sent. */
  private async submit(job: Job, stop: AbortSignal): Promise<RunOutcome | undefined> {
    this.queuedBytes.delete(job.name);
    while (!stop.aborted && [...this.queuedBytes.values()].reduce((sum, bytes) => sum + bytes, 0) > MAX_QUEUED_BYTES) {
      await new Promise<void>((resolve) => {
        this.onRoom = resolve;
      });
    }
    if (stop.aborted) return undefined;
    const parcel = await planJob(job)
      .then((plan) => pack(plan, job.inputs))
      .catch(messageOf);
    if (typeof parcel === 'string') return { error: parcel };
    if (parcel.plan.length > MAX_QUEUED_BYTES)
      return { error: `its layout and code take more than ${MAX_QUEUED_BYTES / MEBIBYTE} MiB, the limit for a job` };
    if (stop.aborted) return undefined;
    this.queuedBytes.set(job.name, parcel.plan.length);
    await this.queue.add('run', parcel, { jobId: job.name, removeOnComplete: KEEP, removeOnFail: KEEP });
    return undefined;
  }

  private async look(): Promise<void> {
    const { redis, address, database } = this.connection;
    if (++this.looksWithoutRedis * LOOK_MILLISECONDS > PATIENCE_SECONDS * 1000)
      this.lost.abort(new Error(`no answer for ${PATIENCE_SECONDS} s. The same command resumes the sweep`));
    await redis.ping().catch(() => {});
    this.looksWithoutRedis = 0;
    for (const wake of this.wakers.values()) wake();
    const databases = await this.databasesOfWorkers();
    const hasWorkers = databases.includes(database);
    if (this.hadWorkers && !hasWorkers) {
      const others =
        databases.length > 0 ? `. Those that run are on database ${databases.join(' and ')}, not ${database}` : '';
      this.onWarning?.(`waiting for a worker: run wanet worker --queue ${address}${others}`);
    }
    this.hadWorkers = hasWorkers;
  }

  /** Redis lists the clients of all its databases. Some hosted servers list none, and get the benefit of the doubt. */
  private async databasesOfWorkers(): Promise<number[]> {
    const workers: Record<string, string>[] = await this.queue.getWorkers().catch(() => [{}]);
    return [...new Set(workers.map(({ db }) => Number(db ?? this.connection.database)))];
  }
}

function outcomeOf(answer: unknown): RunOutcome {
  return outcomeSchema.safeParse(answer).data ?? { error: 'the answer from the queue is not a result' };
}

function failureOf({ failedReason: reason, progress }: QueueJob): RunOutcome {
  if (Object(progress).isOfCode === true) return { error: reason, isOfCode: true };
  return { error: reason.startsWith('job stalled') ? 'one worker after another vanished while running it' : reason };
}
