# The paper's end-to-end experiment: nodes move, buffers are full, and eeR comes to 70 to 110% of ADORP.
#   wanet run topologies/paper-end-to-end.yaml --agents nbo,nn
slots: 300000
warmupSlots: 0
topology:
  poisson: { meanNodes: 100, density: 0.1, wrap: true }
mobility: { model: home, variance: 2.84 }
channel:
  alpha: 3
  fading: { model: iid }
mac: { pTx: 0.2 }
knowledge: { mode: ideal }
traffic: { model: saturated, messageBits: 20, buffer: 200 }
