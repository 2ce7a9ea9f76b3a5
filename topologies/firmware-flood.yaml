# The flooding stack in C on 50 nodes. With --set routing.stack=flood, its TypeScript twin gives the same fingerprint.
#   wanet run topologies/firmware-flood.yaml
seconds: 60
topology:
  poisson: { meanNodes: 50, exactCount: true, density: 0.0005, wrap: false }
radio: { model: ieee802154 }
channel:
  alpha: 3
  fading: { model: none }
routing: { stack: ../agents/c/flood.c }
traffic: { model: poisson, everySeconds: 20 }
