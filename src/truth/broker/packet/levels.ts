/** Powers are relative to ρ. */
export interface RadioLevels {
  /** The weakest frame that can be received: by the noise, or by the chip's sensitivity. */
  leastSignal: number;
  ccaPower: number;
  meter: {
    /** The dBm of a power of 1: the transmit power less the loss at 1 m. */
    referenceDbm: number;
    stepDb: number;
    floorDbm: number;
    snrStepDb: number;
    maxSnrDb: number;
    /** Whether a frame's RSSI is its signal plus the noise. */
    includesNoise: boolean;
    /** The least SNR that a node with no offset reads. */
    floorSnrDb: number;
    /** By node. */
    offsetsDb: Float64Array;
  };
}
