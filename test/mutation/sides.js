/**
 * What is mutated, as patterns under dist/src, and the tests that may notice it, as patterns under test. None is in
 * test/release: a fingerprint notices any change, and knows no right value.
 */

import { NAMED_IDEAL } from './named-ideal-mutants.js';
import { NAMED_PACKET } from './named-packet-mutants.js';

export const SIDES = {
  ideal: {
    named: NAMED_IDEAL,
    sources: ['{broker,node,faults,world,measure}/**/*.js', '!**/packet/**'],
    tests: ['{broker,node,faults,world,measure}/*.test.js', '!**/*packet*'],
  },
  packet: {
    named: NAMED_PACKET,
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
      'measure/message-archive.test.js',
      'world/{motion,real-channels,shadow*}.test.js',
      'hosts/{firmware*,meter*,wasm}.test.js',
      'study/calibrat*.test.js',
    ],
  },
};
