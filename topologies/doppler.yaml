# How fast may the channel change before remembered gains do harm?
#   wanet sweep topologies/doppler.yaml --vary channel.fading.dopplerHz=1,2,5,10,20,30,40,50,70,100,200 \
#     --vary routing.agent=nbo-aged,nbo,nn --runs 4 --out out/doppler
slots: 1000
topology:
  poisson: { meanNodes: 400, exactCount: true }
channel:
  fading: { model: jakes, dopplerHz: 8 }
traffic: { model: none }
