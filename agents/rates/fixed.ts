import type { RateControl } from 'wanet/agent';

/** Always `radio.rateMbps`. It knows nothing. */
const fixed: RateControl = {
  name: 'fixed',
  create: ({ usualMbps }) => ({ choose: () => usualMbps }),
};

export default fixed;
