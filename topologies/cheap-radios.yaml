# Radios that measure badly, with mismatched chains and a coarse register, and that are told nothing of the network.
#   wanet run topologies/cheap-radios.yaml --agents nbo,nbo-auto,nso-measured,nn
slots: 1500
topology:
  poisson: { meanNodes: 200, exactCount: true }
knowledge: { pilotSymbols: 4 }
traffic: { model: none }
faults:
  - { type: reciprocity-error, sigmaDb: 2 }
  - { type: csi-quantize, stepDb: 3 }
