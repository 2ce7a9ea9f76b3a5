# Moving nodes with poor location: half have a noisy fix, some lose it for a while, and beacons fail in bursts.
#   wanet ladder topologies/bad-positions.yaml --agents nbo,nn
slots: 1500
topology:
  poisson: { meanNodes: 200, exactCount: true }
mobility: { model: waypoint, speed: 1 }
traffic: { model: none }
faults:
  - { type: position-error, sigma: 0.3, fraction: 0.5, from: 400 }
  - { type: position-freeze, region: { x: 7, y: 7, radius: 4 }, from: 700, until: 1300 }
  - { type: beacon-loss, probability: 0.3, burstSlots: 100, from: 400 }
