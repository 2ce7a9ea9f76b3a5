export interface Currents {
  sendingMilliamps: number;
  listeningMilliamps: number;
  asleepMilliamps: number;
}

/** A real transceiver's figures. */
export interface DataSheet {
  currents: Currents;
  sensitivityDbm?: number;
  rssi?: { stepDb?: number; floorDbm?: number; maxOffsetDb?: number };
}
