import test from 'ava';
import { looksLikeScenario } from '#src/scenario/looks-like-scenario.js';

test('scenarios are recognised, even broken ones', (t) => {
  for (const text of [
    '# note\n---\ntopology:\n  file: lab.csv\n',
    'Topolgy: { poisson: {} }',
    'slots: 100\nmac: { pTx: 0.1 }',
    'seed: 3',
    'seed: 1\ntopology\n  poisson: { meanNodes: 3\n',
    'topology:\n\tnodes: [{ x: 1, y: 2 }\n',
    'topology\n  file: a.csv',
    '  topology:\n    file: a.csv',
    '{ topology: { file: a.csv } }',
    '{"seed": 1, "topology": {"nodes": [',
    '{"format": "wanet-run", "nodes": 30, "scenario": {}}',
    'nodes: [{ x: 1, y: 2 }]\nslots: 100',
    'topology:\n  nodes: [\n    { x: 1, y: 2 },\n    { x: 3, y: 4 }\n  ]',
  ]) {
    t.true(looksLikeScenario(text), text);
  }
});

test('layouts are not, whatever words they hold', (t) => {
  for (const text of [
    'mac,channel,x,y\n0a,11,1,2',
    'Topology: lab\nid,x,y\na,1,2',
    '- { x: 1, y: 2, channel: 11 }',
    '[{"x": 1, "y": 2, "mac": "0a"}]',
    '{"seed": 4, "nodes": [{"x": 1, "y": 2, "routing": "rpl"}]}',
    'nodes:\n  - x: 1\n    y: 2\n    channel: 11',
    '0:\n  x: 1\n  y: 2',
    '$node_(0) set X_ 1',
    '<simconf>\nslots: 1\n<a>1 2</a></simconf>',
    '',
  ]) {
    t.false(looksLikeScenario(text), text);
  }
});
