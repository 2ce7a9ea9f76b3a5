/** Errors on the packet side that once passed every test: [name, compiled file, expression, replacement]. */
export const NAMED_PACKET = [
  ['a lock that ignores interference', 'truth/broker/packet/receivers.js', /this\.powerAt\(node, slot\) - signal/, '0'],
  ['far regions left out of the sum', 'truth/broker/packet/band-power.js', /farPower\[regionOf\[node\]\]/, '0'],
  ['a wrong mean gain of a far cell', 'truth/world/propagation.js', /fading\.meanGain/, '1'],
  [
    "any acknowledgement taken for one's own",
    'node/packet/actions/receive.js',
    /header\.sequence === node\.queue\[0\]\.header\.sequence/,
    'true',
  ],
  ['a repeat filter that never forgets', 'node/packet/actions/receive.js', /(?<=< )REPEAT_SECONDS/, 'Infinity'],
  ['a hook that takes no time under clockHz', 'hosts/stack/scheduler.js', /this\.catchesUp\(\)(?=;)/, 'undefined'],
  ['a lost wake-up of a waiting main', 'hosts/stack/scheduler.js', /(?<=#isMainDue = )this\.#wasInterrupted/, 'false'],
  [
    'a wrong key of a shadowing square',
    'truth/world/fading/shadowing.js',
    /subkey\(subkey\(nodeKey, column\), row\)/,
    'subkey(nodeKey, column + row)',
  ],
  [
    "calibration's σ without the spread within pairs",
    'study/calibrate/fit-path-loss.js',
    /(?<=line\.sigmaDb \*\* 2 \+ )within/,
    '0',
  ],
  ['a wrong median of route set-up', 'measure/packet/message-figures.js', /\(seconds\.length - 1\) >> 1/, '0'],
];
