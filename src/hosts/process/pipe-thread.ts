/** The thread that owns the programs and their pipes, so that the nodes' thread can block on them with a timeout. */

import { type ChildProcess, spawn } from 'node:child_process';
import { writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type MessagePort, workerData } from 'node:worker_threads';
import { printableChunks } from '../../files/output/terminal.js';
import { killGroup } from './kill-group.js';
import type { PipeEvent, PipeOrder } from './pipes.js';

/** For a program to save its logs or release its board, once its input has ended. */
const GRACE_MS = 1000;
/** Far more than any answer: a program that floods its output is stopped before it fills the memory. */
const MAX_UNASKED_BYTES = 2 ** 24;
const STANDARD_ERROR = 2;
const FULL_PIPE_WAIT_MS = 5;

const { port, posted } = workerData as { port: MessagePort; posted: Int32Array };
const programs = new Map<number, { child: ChildProcess; unaskedBytes: number }>();
const reaper = spawn(process.execPath, [fileURLToPath(new URL('./reaper.js', import.meta.url))], {
  stdio: ['pipe', 'ignore', 'ignore'],
  detached: true,
  env: { ...process.env, NODE_OPTIONS: '' },
});
reaper.stdin.on('error', () => {});
let closing = false;

function post(event: PipeEvent): void {
  port.postMessage(event);
  Atomics.add(posted, 0, 1);
  Atomics.notify(posted, 0);
}

/** Straight to the descriptor: this thread's own `process.stderr` needs the main thread, which may be blocked. */
function passOn(text: string): void {
  for (let rest = Buffer.from(text); rest.length > 0; ) {
    try {
      rest = rest.subarray(writeSync(STANDARD_ERROR, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_WAIT_MS);
    }
  }
}

function start(id: number, [program, ...args]: string[]): void {
  // In a group of its own, Ctrl-C does not reach it, and the run can finish its slot.
  const child = spawn(program, args, { detached: true });
  const { pid } = child;
  child.on('error', (error) => post({ id, ended: `it could not be started: ${error.message}` }));
  if (pid === undefined) return;
  reaper.stdin.write(`+${pid}\n`);
  const entry = { child, unaskedBytes: 0 };
  programs.set(id, entry);
  // A closed pipe means an exit, which is reported with its cause.
  child.stdin.on('error', () => {});
  child.stdout.on('data', (bytes: Buffer) => {
    entry.unaskedBytes += bytes.length;
    if (entry.unaskedBytes > MAX_UNASKED_BYTES) child.stdout.pause();
    post({ id, bytes: new Uint8Array(bytes) });
  });
  const toText = printableChunks();
  child.stderr.on('data', (bytes: Buffer) => passOn(toText(bytes)));
  child.on('exit', () => {
    killGroup(pid);
    reaper.stdin.write(`-${pid}\n`);
    programs.delete(id);
    finishClosing();
  });
  child.on('close', (code, signal) => {
    post({ id, ended: signal ? `the process was killed by ${signal}` : `the process exited with code ${code}` });
  });
}

function stop(child: ChildProcess, graceMs: number): void {
  child.stdin?.end();
  const timer = setTimeout(() => killGroup(child.pid as number), graceMs);
  child.on('exit', () => clearTimeout(timer));
}

function finishClosing(): void {
  if (closing && programs.size === 0) reaper.kill('SIGKILL');
}

reaper.on('exit', () => post({ id: -1, ended: 'closed' }));

port.on('message', (order: PipeOrder) => {
  if (order.type === 'start') return start(order.id, order.command);
  if (order.type === 'close') {
    closing = true;
    for (const { child } of programs.values()) stop(child, GRACE_MS);
    return finishClosing();
  }
  const entry = programs.get(order.id);
  if (!entry) return;
  if (order.type === 'stop') return stop(entry.child, order.politely ? GRACE_MS : 0);
  if (order.type === 'signal') return void entry.child.kill(order.signal);
  entry.unaskedBytes = 0;
  entry.child.stdin?.write(order.bytes);
});
