# A town's LoRa mesh: forty nodes over 10 km each send a short text about once an hour, for six hours.
#   wanet run topologies/flood.yaml --out out/flood && wanet report out/flood
seconds: 21600
topology:
  poisson: { meanNodes: 40, exactCount: true, density: 0.0000004, wrap: false }
radio: { model: lora, spreadingFactor: 9, bandwidthHz: 250000, dutyCycle: 0.1 }
channel:
  alpha: 3
  shadowing: { sigmaDb: 4 }
  fading: { model: none }
routing: { stack: flood, options: { hopLimit: 7 } }
traffic: { model: poisson, everySeconds: 3600, payloadBytes: 40 }
