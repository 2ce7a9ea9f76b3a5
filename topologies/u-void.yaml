# Messages must back out of a U-shaped void, though 30% of acknowledgements are lost. The paper's rule cannot.
#   wanet run topologies/u-void.yaml
#   wanet run topologies/u-void.yaml --set routing.forwarding=opportunistic
slots: 12000
topology: { file: layouts/u-void.csv }
mac: { pTx: 0.15, idleShare: 0.3 }
routing: { agent: nbo, zoneRadius: 1.5, forwarding: queue-aware }
traffic:
  model: flows
  flows:
    - { from: x5y6, to: x11y6, everySlots: 400, count: 20 }
    - { from: x12y12, to: x6y5, everySlots: 400, count: 20 }
faults:
  - { type: ack-loss, probability: 0.3 }
