# Sixty sensors on 802.15.4 report to one sink through a tree. Five busy relays lose power for a minute.
#   wanet run topologies/collect.yaml --out out/collect && wanet report out/collect
seconds: 300
topology:
  poisson: { meanNodes: 60, exactCount: true, density: 0.003, wrap: false }
radio: { model: ieee802154, chip: cc2420 }
channel:
  alpha: 3
  shadowing: { sigmaDb: 4 }
  fading: { model: jakes, dopplerHz: 1, ricianKDb: 10 }
routing: { stack: collect }
traffic: { model: poisson, everySeconds: 10, to: "0" }
faults:
  - { type: crash, nodes: ["1", "15", "31", "44", "48"], fromSeconds: 120, untilSeconds: 180 }
