# Eight sleeping sensors report to a sleeping sink, each at the least power that its last acknowledgement allows.
# A reading is about as old as the time between messages. The fault makes it older.
#   wanet sweep topologies/power-control.yaml --runs 8 --baseline routing.options.powerMarginDb=null \
#     --vary routing.options.powerMarginDb=null,3,6,10 --vary faults.0.seconds=0.001,5,10,20,40 --out out/power
seconds: 600
warmupSeconds: 200
topology: { poisson: { meanNodes: 9, exactCount: true, density: 0.004, wrap: false } }
radio: { model: ieee802154, chip: nrf52840, sleep: { wakeHz: 16 } }
channel:
  alpha: 3
  linkBudget: { txPowerDbm: 8 }
  fading: { model: jakes, dopplerHz: 0.01 }
routing: { stack: collect, options: { powerMarginDb: 6 } }
traffic: { model: poisson, to: 0, everySeconds: 4, drainSeconds: 20 }
faults:
  - { type: csi-delay, seconds: 0.001, silent: true }
