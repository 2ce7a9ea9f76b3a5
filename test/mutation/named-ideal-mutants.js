/** Errors that once passed every test. */
export const NAMED_IDEAL = [
  ["the jammer's dutyCycle ignored", 'truth/faults/models/jammer.js', /source\.dutyCycle/, '1'],
  ['ack-loss halved', 'truth/faults/models/ack-loss.js', /(?<=< )probability/, 'probability / 2'],
  ["the pilot's noise halved", 'truth/broker/ideal/beacons.js', /this\.pilotSymbols(?= \*)/, '2 * this.pilotSymbols'],
  ['the soft buffer surviving a crash', 'node/ideal/radio.js', /this\.softBuffers = undefined/, 'undefined'],
  ['beaconShare not charged to HARQ', 'truth/broker/ideal/broker.js', /(?<=bits \*\/\] = )rate/, 'rateAt(sinr)'],
  ['reciprocity broken', 'truth/world/fading/fading.js', /this\.nodeKeys\[second\]/, '3 * this.nodeKeys[second]'],
];
