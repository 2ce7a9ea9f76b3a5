// Broadcasts each line that comes in on Serial, and prints each line that it hears.

char line[100];
size_t length;

void wanet_stack_frame(const wanet_frame *frame) {
  Serial.printf("from %d at %d dBm: ", (int)frame->from, (int)frame->rssi_dbm);
  Serial.write(frame->bytes, frame->length);
  Serial.println();
}

void setup() {
  Serial.begin(115200);
  Serial.println("ready");
}

void loop() {
  while (Serial.available()) {
    const char next = Serial.read();
    if (next != '\n' && next != '\r' && length < sizeof line) line[length++] = next;
    if (next != '\n' || length == 0) continue;
    Serial.println(wanet_send(WANET_EVERYONE, line, length) ? "sent" : "the queue is full");
    length = 0;
  }
  wanet_wait_until(WANET_FOREVER); // Input ends the wait.
}
