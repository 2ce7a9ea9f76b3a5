/**
 * What is mutated, as patterns under dist/src, and the tests that may notice it, as patterns under test. None is in
 * test/release: a fingerprint notices any change, and knows no right value.
 */

import { NAMED_IDEAL } from './named-ideal-mutants.js';

export const SIDES = {
  ideal: {
    named: NAMED_IDEAL,
    sources: ['{broker,node,faults,world,measure}/**/*.js', '!**/packet/**'],
    tests: ['{broker,node,faults,world,measure}/*.test.js', '!**/*packet*'],
  },
  packet: {
    named: [],
    sources: [
      '{broker,node,measure,runtime}/packet/**/*.js',
      'radios/{ieee802154,lora,radio}.js',
      'world/fading/shadowing.js',
      'hosts/stack/{chip,chip-services,pace-limit,wasm-stack}.js',
      'hosts/wasm/meter.js',
      'study/calibrate/*.js',
    ],
    tests: [
      '{packet,radios}/*.test.js',
      'agents/{aodv,arrival,collect,flood,geographic,stacks,with-acks}.test.js',
      'broker/{measured-links,real-channels}.test.js',
      'faults/noise-trace.test.js',
      'world/{real-channels,shadowing*}.test.js',
      'hosts/{firmware*,meter}.test.js',
      'study/calibrat*.test.js',
    ],
  },
};
