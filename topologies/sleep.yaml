# Twenty-five sensors on batteries wake eight times a second, and each reports once a minute. The sink has mains power.
#   wanet run topologies/sleep.yaml
#   wanet sweep topologies/sleep.yaml --vary radio.sleep.wakeHz=2,4,8,16,32
seconds: 600
warmupSeconds: 120
topology: { poisson: { meanNodes: 25, exactCount: true, density: 0.008, wrap: false } }
radio:
  model: ieee802154
  chip: cc2420
  sleep: { wakeHz: 8 }
  groups:
    - { nodes: ["0"], sleep: off }
channel:
  alpha: 3
  fading: { model: jakes, dopplerHz: 0.1, ricianKDb: 10 }
routing: { stack: collect }
traffic: { model: poisson, everySeconds: 60, to: "0", drainSeconds: 10 }
