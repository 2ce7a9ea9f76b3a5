# A slotted MAC in C that hops over 16 channels, on a line of four hops. Clocks drift, and a jammer takes four channels.
#   wanet run topologies/firmware-hopping.yaml
seconds: 300
warmupSeconds: 150
topology:
  nodes:
    - { id: sink, x: 0, y: 0 }
    - { id: relay-1, x: 30, y: 0 }
    - { id: relay-2, x: 60, y: 0 }
    - { id: relay-3, x: 90, y: 0 }
    - { id: sensor, x: 120, y: 0 }
radio: { model: ieee802154, chip: cc2420 }
channel:
  alpha: 3
  fading: { model: none }
routing:
  stack: ../agents/c/hopping.c
  options: { isHopping: true, keepsTime: true }
traffic:
  flows:
    - { from: sensor, to: sink, everySeconds: 2, startSeconds: 150 }
  drainSeconds: 10
faults:
  - { type: clock-drift, ppm: 40 }
  - { type: jammer, x: 60, y: 10, channels: [11, 12, 13, 14] }
