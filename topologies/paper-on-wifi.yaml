# The paper's setting on 802.11: a saturated Poisson network, α = 4, Rayleigh fading, and 30 nodes in range of each.
#   wanet sweep topologies/paper-on-wifi.yaml --vary routing.agent=nn,nbo,goodput --out out/wifi && wanet report out/wifi
seconds: 1
warmupSeconds: 0.3
topology:
  poisson: { meanNodes: 80, exactCount: true, density: 0.026, wrap: true }
radio: { model: ieee80211, rateControl: snr-aged, rateMarginDb: 20 }
channel:
  alpha: 4
  fading: { model: jakes, dopplerHz: 0.5 }
# CSMA has no p. This one tells the paper's metrics how much interference to expect.
knowledge: { assume: { pTx: 0.5 } }
traffic: { model: saturated, payloadBytes: 1000 }
