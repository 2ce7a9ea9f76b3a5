import { join } from 'node:path';
import test from 'ava';
import { loadScenario, run, withOverrides } from 'wanet';
import { folderWith } from '../support/folder.js';

const PAIR = { topology: { nodes: ['a', 'b'].map((id, index) => ({ id, x: 10 * index, y: 0 })) } };

async function savedResult(t, scenario) {
  const outDir = folderWith(t);
  await run(scenario, { outDir });
  return join(outDir, 'result.json');
}

test('a saved result on another packet radio runs as its scenario file would', async (t) => {
  for (const [from, to, given, seconds] of [
    ['ieee802154', 'lora', {}, 3600],
    ['lora', 'ieee802154', {}, 60],
    ['ieee802154', 'lora', { seconds: 45, measure: { windowSeconds: 5 } }, 45],
  ]) {
    const file = await savedResult(t, { ...PAIR, ...given, radio: { model: from } });
    const again = await run(loadScenario(file, { 'radio.model': to }));
    const fresh = await run({ ...PAIR, ...given, radio: { model: to } });
    t.is(again.scenario.seconds, seconds);
    t.deepEqual([again.scenario, again.fingerprint], [fresh.scenario, fresh.fingerprint]);
  }
});

test('a saved result that cannot change its kind of radio says why', async (t) => {
  const file = await savedResult(t, { ...PAIR, slots: 10 });
  t.throws(() => loadScenario(file, { 'radio.model': 'lora' }), { message: /start from the scenario file/ });
});

test('a key that is set without its section is told its whole name', (t) => {
  for (const [key, message] of [
    ['dopplerHz', /Did you mean channel\.fading\.dopplerHz or knowledge\.assume\.dopplerHz\?/],
    ['fading.ricianKDb', /Did you mean channel\.fading\.ricianKDb\?/],
    ['silent', /Did you mean faults\.0\.silent\?/],
    ['slotz', /Did you mean "slots"/],
  ])
    t.throws(() => withOverrides(PAIR, { [key]: 1 }), { name: 'InputError', message });
});

test('a whole section of a loaded packet scenario can be replaced', (t) => {
  const given = { ...PAIR, radio: { model: 'lora' }, routing: { stack: 'aodv' } };
  const loaded = withOverrides(given, {});
  for (const overrides of [{ routing: { stack: 'flood' } }, { routing: null }, { mac: {} }, { measure: null }])
    t.deepEqual(withOverrides(loaded, overrides), withOverrides(given, overrides));
  t.throws(() => withOverrides(loaded, { mac: { pTx: 0.3 } }), {
    message: /mac.pTx.* means nothing on the lora radio/,
  });
});
