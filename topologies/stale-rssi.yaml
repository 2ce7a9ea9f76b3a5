# Thirty CC2420 nodes whose links fade about every two seconds. From 70 s on, their RSSI readings are 5 s late.
#   wanet run topologies/stale-rssi.yaml --out stale && wanet report stale
#   wanet ladder topologies/stale-rssi.yaml --metric airtimePerDeliverySeconds
seconds: 120
topology: { poisson: { meanNodes: 30, exactCount: true, density: 0.002, wrap: false } }
radio: { model: ieee802154, chip: cc2420 }
channel:
  alpha: 3
  fading: { model: jakes, dopplerHz: 0.3 }
traffic: { model: poisson, to: 0, everySeconds: 5, drainSeconds: 5 }
faults:
  - { type: csi-delay, seconds: 5, silent: true, fromSeconds: 70 }
