# The layouts, link budget and zones of paper-on-wifi.yaml on the ideal radio: the top of that study's ladder.
#   wanet sweep topologies/paper-on-wifi-ideal.yaml --set knowledge.mode=ideal --vary routing.agent=nn,nbo
slots: 1000
topology:
  poisson: { meanNodes: 80, exactCount: true, density: 0.026, wrap: true }
channel:
  alpha: 4
  linkBudget: { txPowerDbm: 16, lossAt1mDb: 46.7, noiseFloorDbm: -93.97 }
  minDistance: 1
  fading: { model: jakes, dopplerHz: 0.5 }
mac: { pTx: 0.15 }
routing: { zoneRadius: 19.2 }
traffic: { model: saturated }
