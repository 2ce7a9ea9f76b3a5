# The paper's routing schemes on a Poisson network whose nodes learn only from beacons.
#   wanet run topologies/schemes.yaml --agents so,bo,nso,nbo,threshold,nn
slots: 1500
topology:
  poisson: { meanNodes: 200, exactCount: true, density: 1, wrap: true }
channel:
  alpha: 4
  fading: { model: jakes, dopplerHz: 8 }
mac: { pTx: 0.15 }
knowledge: { mode: beacons }
routing: { agent: nbo, zoneNodes: 30 }
traffic: { model: saturated, messageBits: 20, buffer: 200 }
