# A sensor field in metres under light traffic. A fifth of the nodes crash and restart, and later a jammer comes on.
#   wanet run topologies/outage.yaml --out out/outage && wanet report out/outage
slots: 9000
warmupSlots: 1000
topology:
  poisson: { meanNodes: 100, density: 0.0025, wrap: false }
channel:
  alpha: 3
  linkBudget: { txPowerDbm: 0, lossAt1mDb: 40, noiseFloorDbm: -100 }
  fading: { model: jakes, carrierHz: 2400000000, speed: 1 }
mac: { pTx: 0.15, idleShare: 0.3 }
routing: { agent: nbo-aged, zoneRadius: 50 }
traffic: { model: poisson, everySlots: 2000, lifetimeSlots: 3000, bufferLimit: 16 }
faults:
  - { type: crash, fraction: 0.2, from: 3000, until: 4500 }
  - { type: jammer, x: 100, y: 100, power: 100, dutyCycle: 0.5, from: 6500, until: 8000 }
