# Two sources report to a sink along a ladder, which stays connected without any one relay. What can break the stack?
#   wanet hunt topologies/hunt.yaml --set routing.stack=aodv --out out/hunt
seconds: 60
topology:
  nodes:
    - { id: sink, x: 0, y: 35 }
    - { id: south1, x: 70, y: 0 }
    - { id: south2, x: 150, y: 0 }
    - { id: north1, x: 70, y: 70 }
    - { id: north2, x: 150, y: 70 }
    - { id: far, x: 220, y: 35 }
radio: { model: ieee802154 }
channel: { alpha: 3, fading: { model: jakes, dopplerHz: 0.1, ricianKDb: 20 } }
routing: { stack: collect }
traffic:
  drainSeconds: 3
  flows:
    - { from: far, to: sink, everySeconds: 1 }
    - { from: north2, to: sink, everySeconds: 2, arrivals: poisson }
expect:
  deliveryAfterFaults: { min: 0.8 }
  badDeliveries: { max: 0 }
  duplicateDeliveries: { max: 0 }
  loopedMessages: { max: 0 }
