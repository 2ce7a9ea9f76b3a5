/** Each limit on a stack's calls, from both sides. */

import test from 'ava';
import { near } from '../../support/expect.js';
import { runStack } from '../../support/packets.js';
import { chanceAt } from '../../support/surveys.js';

const PAIR = [
  [0, 0],
  [10, 0],
];

/** Node 0 makes calls that are just allowed and just not; `options.call` picks one. */
const probing = (node) => {
  const bytes = (count) => new Uint8Array(count);
  const each = (count, call) => Array.from({ length: count }, (_, index) => call(index));
  const calls = {
    longestFrame: () => node.send(1, bytes(116)),
    longestRawFrame: () => node.sendRaw(bytes(125)),
    toItself: () => node.send(0, bytes(1)),
    belowEveryone: () => node.send(-2, bytes(1)),
    brokenAddress: () => node.send(0.5, bytes(1)),
    longestName: () => node.report('a'.repeat(40), 1),
    longName: () => node.report('a'.repeat(41), 1),
    nameFromDigit: () => node.report('1a', 1),
    endlessValue: () => node.report('a', 1 / 0),
    mostNames: () => each(128, (index) => node.report(`n${index % 64}`, 1)),
    manyNames: () => each(65, (index) => node.report(`n${index}`, 1)),
    brokenId: () => node.setTimer(0.5, 1),
    pastDelay: () => node.setTimer(0, -1),
    textDelay: () => node.setTimer(0, '1'),
    mostTimers: () => each(10_001, (index) => node.setTimer(index % 10_000, 1e9)),
    manyTimers: () => each(10_001, (index) => node.setTimer(index, 1e9)),
    wrongCause: () => node.drop(bytes(1), 'noRoot'),
    noMode: () => node.setRadio(null),
    wrongMode: () => node.setRadio({ isOm: true }),
  };
  return { onStart: () => node.address === 0 && calls[node.options.call]() };
};
const runCall = (t, call) => runStack(t, probing, PAIR, { 'routing.options': { call }, seconds: 0.1 });

test('calls that stay just within a limit are taken', async (t) => {
  t.is((await runCall(t, 'longestFrame')).overhead.controlBytes, 127);
  t.is((await runCall(t, 'longestRawFrame')).overhead.controlBytes, 127);
  t.deepEqual(Object.keys((await runCall(t, 'longestName')).reported), ['a'.repeat(40)]);
  t.is(Object.keys((await runCall(t, 'mostNames')).reported).length, 64);
  await t.notThrowsAsync(runCall(t, 'mostTimers'));
});

for (const [call, message] of Object.entries({
  toItself: /sent to its own address, 0/,
  belowEveryone: /unknown address -2/,
  brokenAddress: /unknown address 0\.5/,
  longName: /a reported name is a letter and up to 39/,
  nameFromDigit: /a reported name is a letter/,
  endlessValue: /reported a as Infinity/,
  manyNames: /more than 64 names/,
  brokenId: /id must be a whole number, not 0\.5/,
  pastDelay: /timer 0 has the delay -1/,
  textDelay: /timer 0 has the delay 1/,
  manyTimers: /more than 10000 timers/,
  wrongCause: /no cause "noRoot".*noRoute/,
  noMode: /setRadio takes a mode/,
  wrongMode: /has no "isOm".*isOn/,
})) {
  test(`a stack's call is refused: ${call}`, (t) => t.throwsAsync(runCall(t, call), { name: 'RunError', message }));
}

test('a frame holds the bytes as they were when it was sent, and each listener has its own copy', async (t) => {
  const scribbler = (node) => ({
    onStart() {
      const bytes = Uint8Array.of(1, 2);
      if (node.address === 0) node.send(-1, bytes);
      bytes.fill(9);
    },
    onSent: ({ bytes }) => node.log(JSON.stringify([...bytes])),
    onFrame({ bytes }) {
      node.log(JSON.stringify([...bytes]));
      bytes.fill(9);
    },
  });
  t.deepEqual((await runStack(t, scribbler, [...PAIR, [0, 10]])).logs, [[[1, 2]], [[1, 2]], [[1, 2]]]);
});

test("a stack is told its radio's true airtimes and chances", async (t) => {
  const reader = ({ radio, log }) => {
    const chances = [-1, -3.01].map((snrDb) => radio.arrivalChance(snrDb, 20));
    return { onStart: () => log(JSON.stringify([radio.airtimeUs(20), radio.leastSnrDb, ...chances])) };
  };
  const [[[airtimeUs, leastSnrDb, chance, belowSensitivity]]] = (
    await runStack(t, reader, PAIR, { 'radio.sensitivityDbm': -109.99 })
  ).logs;
  t.is(airtimeUs, 32 * (6 + 11 + 20));
  near(t, leastSnrDb, -3, 1e-9);
  near(t, chance, chanceAt(-1, 31), 1e-9);
  t.is(belowSensitivity, 0);
});
