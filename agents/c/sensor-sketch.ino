// Sensors that wake, send a reading over LoRa and sleep, and a gateway that counts what arrives.
// It has its own application, so its scenario has no traffic, and its figures are the values that it reports.

struct __attribute__((packed)) Reading {
  uint16_t number;
  int16_t centiCelsius;
};

class Role {
 public:
  virtual void step() = 0;
  virtual void hear(const wanet_frame &) {}
};

class Sensor : public Role {
 public:
  void step() override {
    wanet_set_radio(0);
    delay(random(periodMs / 2, 3 * periodMs / 2));
    const Reading reading = {++sent, static_cast<int16_t>(random(1500, 2500))};
    wanet_send(wanet_option("gateway", 1, 0), &reading, sizeof reading);
    wanet_report("sent", sent);
  }

 private:
  const long periodMs = wanet_option("periodSeconds", 1000, 60000);
  uint16_t sent = 0;
};

class Gateway : public Role {
 public:
  void step() override {
    delay(600000);
    if (heard == 0) return;
    Serial.print(millis() / 60000);
    Serial.print(" min: ");
    Serial.print(heard);
    Serial.print(" readings, mean ");
    Serial.println(sumCelsius / heard, 1);
  }

  // An interrupt: it must not call delay.
  void hear(const wanet_frame &frame) override {
    Reading reading;
    if (frame.length != sizeof reading) return;
    memcpy(&reading, frame.bytes, sizeof reading);
    sumCelsius += reading.centiCelsius / 100.0;
    wanet_report("heard", ++heard);
  }

 private:
  uint32_t heard = 0;
  double sumCelsius = 0;
};

Sensor sensor;
Gateway gateway;
Role *role = &sensor;

void wanet_stack_frame(const wanet_frame *frame) { role->hear(*frame); }

void setup() {
  Serial.begin(115200);
  if (wanet_address() == wanet_option("gateway", 1, 0)) role = &gateway;
}

void loop() { role->step(); }
