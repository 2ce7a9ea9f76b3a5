# Does the gain from knowing the channel survive a real radio? docs/geographic.md has the sweeps and what they give.
#   wanet run topologies/real-radio.yaml --agents arrival-blind,arrival,nbo,nn
seconds: 30
topology: { poisson: { meanNodes: 50, exactCount: true, density: 0.0003, wrap: false } }
radio: { model: ieee802154 }
channel:
  alpha: 3
  fading: { model: jakes, dopplerHz: 0.05 }
traffic: { model: poisson, to: 0, everySeconds: 10 }
