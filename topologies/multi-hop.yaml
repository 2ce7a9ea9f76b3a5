# Four light flows cross a network whose nodes learn only from beacons. `npm start` runs it second.
#   wanet run topologies/multi-hop.yaml --agents nbo,nn
slots: 1500
topology:
  poisson: { meanNodes: 100, exactCount: true, density: 1, wrap: true }
channel:
  alpha: 4
  fading: { model: jakes, dopplerHz: 8 }
mac: { pTx: 0.15 }
routing: { agent: nbo, zoneNodes: 30 }
traffic:
  model: flows
  messageBits: 5
  flows:
    - { from: 0, to: 1, everySlots: 150, count: 5 }
    - { from: 2, to: 3, everySlots: 150, count: 5 }
    - { from: 4, to: 5, everySlots: 150, count: 5 }
    - { from: 6, to: 7, everySlots: 150, count: 5 }
