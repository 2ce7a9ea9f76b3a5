# A ladder of 802.15.4 nodes carries a flow each way. The middle of each rail fails in turn, and AODV finds the other.
#   wanet run topologies/aodv.yaml --out out/aodv && wanet report out/aodv
seconds: 90
topology:
  nodes:
    - { id: west, x: 0, y: 35 }
    - { id: south1, x: 70, y: 0 }
    - { id: south2, x: 150, y: 0 }
    - { id: south3, x: 230, y: 0 }
    - { id: north1, x: 70, y: 70 }
    - { id: north2, x: 150, y: 70 }
    - { id: north3, x: 230, y: 70 }
    - { id: east, x: 300, y: 35 }
radio: { model: ieee802154 }
channel: { alpha: 3, fading: { model: none } }
routing: { stack: aodv }
traffic:
  model: flows
  flows:
    - { from: west, to: east, everySeconds: 0.5 }
    - { from: east, to: west, everySeconds: 2, arrivals: poisson }
faults:
  - { type: crash, nodes: [south2], fromSeconds: 30, untilSeconds: 50 }
  - { type: crash, nodes: [north2], fromSeconds: 60, untilSeconds: 80 }
