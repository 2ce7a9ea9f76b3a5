/**
 * What is mutated, as patterns under dist/src, and the tests that may notice it, as patterns under test. None is in
 * test/release: a fingerprint notices any change, and knows no right value.
 */

import { NAMED_IDEAL } from './named-ideal-mutants.js';
import { NAMED_PACKET } from './named-packet-mutants.js';

export const SIDES = {
  ideal: {
    named: NAMED_IDEAL,
    sources: [
      '{truth/broker,node,truth/faults,truth/world,measure}/**/*.js',
      '!**/{packet,trace}/**',
      '!**/*propagation.js',
    ],
    tests: ['{truth/broker,node,truth/faults,truth/world,measure}/*.test.js', '!**/*packet*'],
  },
  packet: {
    named: NAMED_PACKET,
    sources: [
      '{truth/broker,node,measure,runtime}/packet/**/*.js',
      'radios/{*/*,radio,tuning}.js',
      'truth/world/{fading/shadowing,*propagation}.js',
      'hosts/stack/{microcontroller,firmware-services,pace-limit,wasm-stack}.js',
      'hosts/wasm/meter.js',
      'study/calibrate/*.js',
    ],
    tests: [
      '{truth/broker,truth/faults,node,measure}/packet/*.test.js',
      'scenario/packet-input.test.js',
      'radios/*.test.js',
      'agents/{aodv,arrival,collect,flood,geographic,stacks,with-acks}.test.js',
      'truth/broker/{measured-links,real-channels}.test.js',
      'truth/faults/noise-trace.test.js',
      'measure/message-archive.test.js',
      'truth/world/{motion,real-channels,shadow*}.test.js',
      'hosts/{firmware*,meter*,wasm}.test.js',
      'study/calibrat*.test.js',
    ],
  },
};
