/** Errors that once passed every test. */
export const NAMED_IDEAL = [
  ["the jammer's dutyCycle ignored", 'faults/models/jammer.js', /source\.dutyCycle/, '1'],
  ['ack-loss halved', 'faults/models/ack-loss.js', /(?<=< )probability/, 'probability / 2'],
  ["the pilot's noise halved", 'broker/ideal/broker.js', /this\.pilotSymbols(?= \*)/, '2 * this.pilotSymbols'],
  ['the soft buffer surviving a crash', 'node/ideal/radio.js', /this\.softBuffers = undefined/, 'undefined'],
  ['beaconShare not charged to HARQ', 'broker/ideal/broker.js', /(?<=bits \*\/\] = )rate/, 'rateAt(sinr)'],
  ['reciprocity broken', 'world/fading/fading.js', /this\.nodeKeys\[second\]/, '3 * this.nodeKeys[second]'],
];
