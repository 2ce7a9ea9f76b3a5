/** Nodes that do what a test tells them, when it tells them, and log all that they learn. */

import { runStack } from './packets.js';

/** `options.scripts[address]` lists [atUs, step, ...arguments]. The steps at −1 come at power-on. */
const scripted = (node) => {
  const script = node.options.scripts[node.address] ?? [];
  const note = (event, facts) => node.log(JSON.stringify({ event, us: node.nowUs(), ...facts }));
  const noteFrame = (event) => (frame) => note(event, { ...frame, bytes: [...frame.bytes] });
  const bytesOf = (given) => (Array.isArray(given) ? Uint8Array.from(given) : new Uint8Array(given).fill(node.address));
  const steps = {
    mode: (mode) => node.setRadio(mode),
    send: (to, bytes) => node.send(to, bytesOf(bytes)),
    raw: (bytes) => node.sendRaw(bytesOf(bytes)) || note('refused'),
    read: () => note('read', { dbm: node.channelDbm(), isBusy: node.isChannelBusy(), isReceiving: node.isReceiving() }),
    table: () => note('table', { links: node.neighbours() }),
  };
  const take = ([, step, ...values]) => steps[step](...values);
  return {
    onStart() {
      for (const [id, line] of script.entries()) line[0] < 0 ? take(line) : node.setTimer(id, line[0]);
    },
    onTimer: (id) => take(script[id]),
    onFrame: noteFrame('frame'),
    onOverheard: noteFrame('overheard'),
    onRawFrame: noteFrame('raw'),
    onSent: ({ status, attempts }) => note('sent', { status, attempts }),
  };
};

export const RAW = [-1, 'mode', { isRaw: true }];

/** The result, and `seen(node, event)`: what a node logged of that kind. `scripts` is by address. */
export async function runScripts(t, points, scripts, overrides = {}) {
  const result = await runStack(t, scripted, points, { 'routing.options': { scripts }, seconds: 0.1, ...overrides });
  return { ...result, seen: (node, kind) => result.logs[node].filter(({ event }) => event === kind) };
}

/** An 802.15.4 data frame with short addresses that asks for an acknowledgement, less its checksum. */
export const dataFrame = (from, to, sequence, ...payload) => [
  0x61,
  0x88,
  sequence,
  0xcd,
  0xab,
  to,
  0,
  from,
  0,
  ...payload,
];
