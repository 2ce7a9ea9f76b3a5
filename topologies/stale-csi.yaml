# Channel estimates come 30 slots late for the middle third of the run: see the onset, the cost and the recovery.
#   wanet run topologies/stale-csi.yaml --agents nbo,nbo-aged,nn
#   wanet ladder topologies/stale-csi.yaml --agents nbo,nbo-aged
slots: 1800
topology:
  poisson: { meanNodes: 200, exactCount: true }
channel:
  fading: { model: jakes, dopplerHz: 8 }
traffic: { model: none }
faults:
  - { type: csi-delay, slots: 30, from: 800, until: 1400 }
measure: { windowSlots: 100 }
