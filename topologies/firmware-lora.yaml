# An Arduino-style sketch on LoRa for an hour: 24 sensors that sleep between readings, and a gateway.
#   wanet run topologies/firmware-lora.yaml
seconds: 3600
topology:
  poisson: { meanNodes: 25, exactCount: true, density: 0.00001, wrap: false }
radio: { model: lora, spreadingFactor: 9, cca: off }
channel:
  alpha: 3
  fading: { model: none }
routing:
  stack: ../agents/c/sensor-sketch.ino
  options: { gateway: 0, periodSeconds: 120 }
traffic: { model: none }
