# Ten thousand nodes, with far transmitters grouped and the work spread over the cores.
#   wanet run topologies/large.yaml
slots: 300
topology:
  poisson: { meanNodes: 10000 }
