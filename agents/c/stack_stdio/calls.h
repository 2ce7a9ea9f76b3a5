/* calls.h, a part of wanet_stack_stdio.c: what firmware may call. */

#define READ_AGAIN (-2)

/* A letter for each argument: a 32-bit word, microseconds, a double, a text, bytes with their length, or an output. */
static int32_t call(const char *name, const char *kinds, ...) {
  const int firmware_errno = errno;
  is_talking = 1;
  void *output = NULL;
  va_list list;
  va_start(list, kinds);
  begin("CALL");
  add_sized(name, strlen(name));
  for (; *kinds; kinds++) {
    if (*kinds == 'w') add_word(va_arg(list, uint32_t));
    else if (*kinds == 'u') add(&(uint64_t){va_arg(list, uint64_t)}, 8);
    else if (*kinds == 'd') add(&(double){va_arg(list, double)}, 8);
    else if (*kinds == 'o') output = va_arg(list, void *);
    else {
      const char *const bytes = va_arg(list, const char *);
      add_sized(bytes, *kinds == 't' ? strnlen(bytes, MAX_TEXT_BYTES) : va_arg(list, uint32_t));
    }
  }
  va_end(list);
  send_frame();
  const int32_t result = serve(output);
  errno = firmware_errno;
  is_talking = 0;
  return result;
}
#define CALL(...) call(__func__, __VA_ARGS__)

static void count_read(void) {
  if (++reads >= WANET_SPIN_READS) wanet_yield();
}

uint64_t wanet_now_us(void) { return count_read(), registers.now_us; }
int32_t wanet_channel_dbm(void) { return count_read(), registers.channel_dbm; }
int32_t wanet_is_channel_busy(void) { return count_read(), registers.is_channel_busy; }
int32_t wanet_is_receiving(void) { return count_read(), registers.is_receiving; }

void wanet_wait_until(uint64_t time_us) {
  if (time_us > registers.now_us) CALL("u", time_us);
  else count_read();
}

void wanet_spin_until(uint64_t time_us) {
  if (time_us > registers.now_us) CALL("u", time_us);
  else count_read();
}

int32_t wanet_address(void) { return CALL(""); }
int32_t wanet_sink(void) { return CALL(""); }
int32_t wanet_is_sink(int32_t address) { return CALL("w", address); }
int32_t wanet_relays(void) { return CALL(""); }
int32_t wanet_has_broadcasts(void) { return CALL(""); }
uint32_t wanet_random(void) { return (uint32_t)CALL(""); }
int32_t wanet_option(const char *name, int32_t scale, int32_t fallback) { return CALL("tww", name, scale, fallback); }
int32_t wanet_option_text(const char *name, char *text, uint32_t size) { return CALL("tow", name, text, size); }
void wanet_flash_read(uint32_t offset, void *bytes, uint32_t length) { CALL("wow", offset, bytes, length); }
uint32_t wanet_flash_bytes(void) { return (uint32_t)CALL(""); }
void wanet_flash_write(uint32_t offset, const void *bytes, uint32_t length) {
  const uint32_t most = MAX_PAYLOAD_BYTES / 2;
  for (; length > most; offset += most, length -= most, bytes = (const char *)bytes + most) CALL("wb", offset, bytes, most);
  CALL("wb", offset, bytes, length);
}
void wanet_position(wanet_point *position) { CALL("o", position); }
void wanet_set_timer(uint32_t id, uint64_t delay_us) { CALL("wu", id, delay_us); }
void wanet_cancel_timer(uint32_t id) { CALL("w", id); }
void wanet_yield(void) { CALL(""); }
void wanet_mask_hooks(int32_t is_masked) { CALL("w", is_masked); }
int32_t wanet_send(int32_t to, const void *bytes, uint32_t length) { return CALL("wb", to, bytes, length); }
int32_t wanet_ack_signal(wanet_signal *signal) { return CALL("o", signal); }
uint32_t wanet_neighbours(wanet_link *links, uint32_t most) { return (uint32_t)CALL("ow", links, most); }
uint32_t wanet_airtime_us(uint32_t payload_bytes) { return (uint32_t)CALL("w", payload_bytes); }
void wanet_describe_radio(wanet_radio *radio) { CALL("o", radio); }
uint32_t wanet_powers_millidbm(int32_t *powers, uint32_t most) { return (uint32_t)CALL("ow", powers, most); }
int32_t wanet_max_snr_millidb(void) { return CALL(""); }
void wanet_set_radio(uint32_t mode) { CALL("w", mode); }
void wanet_set_pan_id(uint32_t pan_id) { CALL("w", pan_id); }
void wanet_set_short_address(uint32_t address) { CALL("w", address); }
void wanet_set_long_address(uint32_t high_bits, uint32_t low_bits) { CALL("ww", high_bits, low_bits); }
uint32_t wanet_duty_wait_us(uint32_t byte_count) { return (uint32_t)CALL("w", byte_count); }
int32_t wanet_send_raw(const void *bytes, uint32_t length) { return CALL("b", bytes, length); }
#define TUNING tuning, (uint32_t)(tuning ? sizeof *tuning : 0)
void wanet_tune(const wanet_tuning *tuning) { CALL("b", TUNING); }
void wanet_get_tuning(wanet_tuning *tuning) { CALL("o", tuning); }
void wanet_get_arrival(wanet_arrival *arrival) { CALL("o", arrival); }
int32_t wanet_was_late(void) { return CALL(""); }
uint32_t wanet_tuned_airtime_us(uint32_t payload_bytes, const wanet_tuning *tuning) {
  return (uint32_t)CALL("wb", payload_bytes, TUNING);
}
uint32_t wanet_raw_airtime_us(uint32_t byte_count, const wanet_tuning *tuning) {
  return (uint32_t)CALL("wb", byte_count, TUNING);
}
int32_t wanet_send_tuned(int32_t to, const void *bytes, uint32_t length, const wanet_tuning *tuning) {
  return CALL("wbb", to, bytes, length, TUNING);
}
int32_t wanet_send_raw_at(const void *bytes, uint32_t length, uint64_t at_us, const wanet_tuning *tuning) {
  return CALL("bub", bytes, length, at_us, TUNING);
}
void wanet_deliver(const void *bytes, uint32_t length) { CALL("b", bytes, length); }
void wanet_destination_position(wanet_point *position) { CALL("o", position); }
void wanet_drop(const void *bytes, uint32_t length, int32_t cause) { CALL("bw", bytes, length, cause); }
void wanet_mark(const void *piece, uint32_t piece_length, const void *message, uint32_t message_length) {
  CALL("bb", piece, piece_length, message, message_length);
}
int32_t wanet_message_age_us(const void *bytes, uint32_t length, uint64_t *age) { return CALL("bo", bytes, length, age); }
int32_t wanet_is_expired(const void *bytes, uint32_t length) { return CALL("b", bytes, length); }
void wanet_hold(const void *bytes, uint32_t length) { CALL("b", bytes, length); }
void wanet_report(const char *name, double value) { CALL("td", name, value); }
void wanet_assert(int32_t holds, const char *claim) {
  if (!holds) CALL("wt", holds, claim);
}
void wanet_log(const char *text) { CALL("t", text); }

uint32_t wanet_serial_available(void) { return (uint32_t)CALL(""); }
int32_t wanet_serial_read(void) { return CALL(""); }
int32_t wanet_serial_peek(void) { return CALL(""); }

/* stdin. */
static ssize_t read_byte(void *cookie, char *bytes, size_t count) {
  (void)cookie, (void)count;
  int32_t byte;
  do byte = call("wanet_read", "");
  while (byte == READ_AGAIN);
  if (byte >= 0) *bytes = (char)byte;
  return byte >= 0;
}

/* stdout and stderr. */
static ssize_t write_lines(void *cookie, const char *bytes, size_t count) {
  (void)cookie;
  for (size_t at = 0; at < count; at += MAX_TEXT_BYTES) {
    call("wanet_write", "b", bytes + at, (uint32_t)(count - at < MAX_TEXT_BYTES ? count - at : MAX_TEXT_BYTES));
  }
  return (ssize_t)count;
}

void wanet_serial_write(const void *bytes, uint32_t length) { write_lines(NULL, bytes, length); }
