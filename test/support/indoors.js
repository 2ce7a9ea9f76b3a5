import { withOverrides } from 'wanet';

const INDOORS = {
  topology: { poisson: { meanNodes: 30, density: 0.002, wrap: false, exactCount: true } },
  radio: { model: 'ieee802154' },
  channel: {
    alpha: 4,
    shadowing: { sigmaDb: 7 },
    fading: { model: 'gauss-markov', ricianKDb: 9, coherenceSeconds: 0.3, slow: { share: 0.5, coherenceSeconds: 4 } },
  },
  traffic: { model: 'poisson', to: 0, everySeconds: 5 },
};

/** Links that differ for good, and fade a little. */
export const indoors = (overrides = {}) => withOverrides(INDOORS, overrides);

export const messageFramesOf = ({ mac, overhead }) =>
  overhead.framesPerDelivery * (1 - overhead.controlFrames / mac.sent);
