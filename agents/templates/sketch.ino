// A sketch to start from: every node says hello now and then, and counts what it hears.

uint32_t heard = 0;

// An interrupt: it must not call delay.
void wanet_stack_frame(const wanet_frame *frame) {
  if (heard++ == 0) Serial.printf("first frame from %d at %d dBm\n", frame->from, frame->rssi_dbm);
  wanet_report("heard", heard);
}

void setup() { Serial.begin(115200); }

void loop() {
  delay(random(5000, 15000));
  wanet_send(WANET_EVERYONE, "hello", 5);
}
