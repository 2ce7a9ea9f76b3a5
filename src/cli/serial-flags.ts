import { Writable } from 'node:stream';
import { InvalidArgumentError } from 'commander';
import { InputError } from '../errors.js';
import { printableChunks } from '../files/output/terminal.js';
import type { EmulationOptions, SerialEnd } from '../runtime/emulation.js';
import { note } from './print.js';

/** Without a port: the terminal. */
export interface SerialFlag {
  node: string;
  port?: number;
}

export function serialFlag(text: string, earlier: SerialFlag[] = []): SerialFlag[] {
  const [, node = text, port] = /^(.+)=(\d+)$/.exec(text) ?? [];
  if (/=(.*:\d*|-\d+)?$/.test(node) && port === undefined)
    throw new InvalidArgumentError('Give a port from 0 to 65535 and no host, as in gateway=5000. It is on 127.0.0.1.');
  return [...earlier, port === undefined ? { node } : { node, port: Number(port) }];
}

export function paceFlag(text: string): number {
  const pace = Number(text);
  if (!(pace > 0 && Number.isFinite(pace))) throw new InvalidArgumentError('Give a number above 0: 1 is real time.');
  return pace;
}

export const isOnTerminal = ({ port }: SerialFlag): boolean => port === undefined;

/** Nobody could talk to a run that races to its end, so a joined line brings a pace of 1. */
export function serialOptions(flags: {
  serial?: SerialFlag[];
  pace?: number;
  json?: boolean;
}): Pick<EmulationOptions, 'serial' | 'pace' | 'onSerialPort'> {
  const { serial, pace, json } = flags;
  if (!serial) return { pace };
  if (serial.filter(isOnTerminal).length > 1)
    throw new InputError('the terminal takes one serial line: give the others a port, as in --serial NODE=5000');
  if (json && serial.some(isOnTerminal))
    throw new InputError('--json and a serial line cannot share the terminal: give the line a port, or use --out');
  return {
    pace: pace ?? 1,
    serial: serial.map(({ node, port }) => (port === undefined ? terminalEnd(node) : { node, port })),
    onSerialPort: ({ node, host, port }) => note(`The serial line of node ${node} is on ${host}:${port}.`),
  };
}

/** A pipe gets the very bytes. A screen gets no character that could steer it. */
function terminalEnd(node: string): SerialEnd {
  const { stdin: input, stdout } = process;
  const printable = printableChunks();
  const screen = new Writable({ write: (chunk, _encoding, done) => void stdout.write(printable(chunk), done) });
  return { node, input, output: stdout.isTTY ? screen : stdout };
}
