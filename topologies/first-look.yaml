# The ADORP of the paper's schemes, on a small network whose nodes learn only from beacons. `npm start` runs it first.
#   wanet run topologies/first-look.yaml --agents so,bo,nso,nbo,threshold,nn
slots: 1500
topology:
  poisson: { meanNodes: 50, exactCount: true, density: 1, wrap: true }
channel:
  alpha: 4
  fading: { model: jakes, dopplerHz: 8 }
mac: { pTx: 0.15 }
routing: { agent: nbo, zoneNodes: 20 }
traffic: { model: none }
