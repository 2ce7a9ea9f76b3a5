# A stream crosses two fading hops of 802.11, which it overloads. Which rate control carries the most?
#   wanet sweep topologies/wifi.yaml --vary radio.rateControl=fixed,aarf,snr,snr-aged --out rates && wanet report rates
topology:
  nodes:
    - { id: camera, x: 0, y: 0 }
    - { id: relay, x: 22, y: 0 }
    - { id: screen, x: 44, y: 0 }
radio: { model: ieee80211, rateMbps: 12, rateControl: snr }
channel:
  alpha: 3
  fading: { model: jakes, dopplerHz: 5 }
routing: { stack: aodv }
traffic:
  payloadBytes: 1000
  flows: [{ from: camera, to: screen, everySeconds: 0.0005 }]
seconds: 2
warmupSeconds: 0.5
