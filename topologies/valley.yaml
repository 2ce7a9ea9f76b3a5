# Forty sites along a valley report to a gateway over LoRa, twice an hour. Two of them are out of range.
#   wanet layout topologies/valley.yaml && wanet run topologies/valley.yaml
topology: { file: layouts/valley.csv }
radio: { model: lora, spreadingFactor: 9, dutyCycle: 0.01 }
channel:
  alpha: 3.2
  shadowing: { sigmaDb: 4 }
  fading: { model: none }
routing: { stack: collect }
traffic: { to: Gateway, everySeconds: 1800, payloadBytes: 32 }
seconds: 14400
