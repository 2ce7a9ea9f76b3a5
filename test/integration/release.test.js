import test from 'ava';
import { loadScenario, run } from 'wanet';
import { keepsFingerprint, released, releasedJson } from '../release/support.js';

test("C that was written for the released wanet.h compiles with today's, and gives the same result", async (t) => {
  const { fingerprint } = await run(loadScenario(released('scenarios/c-agent.yaml')));
  keepsFingerprint(t, 'c-agent', fingerprint, releasedJson('fingerprints.json')['c-agent'].fingerprint);
});
