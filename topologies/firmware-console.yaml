# Three nodes with a chat sketch. What is typed on one node's serial line comes out on its neighbours'.
#   wanet run topologies/firmware-console.yaml --serial a
seconds: 30
warmupSeconds: 0
topology:
  nodes:
    - { id: a, x: 0, y: 0 }
    - { id: b, x: 20, y: 0 }
    - { id: c, x: 0, y: 20 }
radio: { model: ieee802154 }
channel: { alpha: 3 }
routing: { stack: ../agents/c/chat-sketch.ino }
traffic: { model: none }
serial:
  - { node: b, atSeconds: 2, text: "hello from b\n" }
