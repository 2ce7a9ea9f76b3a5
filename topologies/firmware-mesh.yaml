# A blocking C mesh with its own MAC, on a line of four hops. The middle relay is down for five seconds.
#   wanet run topologies/firmware-mesh.yaml --pcap mesh.pcap
seconds: 300
topology:
  nodes:
    - { id: sink, x: 0, y: 0 }
    - { id: relay-1, x: 70, y: 0 }
    - { id: relay-2, x: 140, y: 0 }
    - { id: relay-3, x: 210, y: 0 }
    - { id: sensor, x: 280, y: 0 }
radio: { model: ieee802154 }
channel:
  alpha: 3
  fading: { model: none }
routing:
  stack: ../agents/c/mesh/main.c
  c: { sources: [../agents/c/mesh/*.c] }
  options: { chipAcknowledges: false }
traffic:
  flows:
    - { from: sensor, to: sink, everySeconds: 1 }
faults:
  - { type: crash, nodes: [relay-2], fromSeconds: 100, untilSeconds: 105 }
