/* frames.h, a part of wanet_stack_stdio.c: reads and writes the frames of the protocol. */

#define MAX_PAYLOAD_BYTES 65536
#define MAX_TEXT_BYTES 1024

typedef struct {
  char type[4];
  uint32_t length;
} header;

/* It leads every frame from wanet. Time stands still while code runs, so reading these needs no call. */
static struct __attribute__((packed)) {
  uint64_t now_us;
  int32_t channel_dbm, is_channel_busy, is_receiving;
} registers;

static int frames_in, frames_out;
static unsigned reads, frames_read;
/* While this file's own code runs, which a sample must not disturb. */
static volatile sig_atomic_t is_talking = 1;

static void read_bytes(void *into, size_t length) {
  for (size_t done = 0; done < length;) {
    const ssize_t got = read(frames_in, (char *)into + done, length - done);
    if (got > 0) done += (size_t)got;
    else if (got == 0) _exit(0); /* the node is off, or the run is over */
    else if (errno != EINTR) _exit(1);
  }
}

static struct {
  header head;
  char payload[MAX_PAYLOAD_BYTES];
} outgoing;

static void begin(const char *type) {
  memcpy(outgoing.head.type, type, 4);
  outgoing.head.length = 0;
}

static void add(const void *bytes, size_t length) {
  if (length > MAX_PAYLOAD_BYTES - outgoing.head.length) {
    fprintf(stderr, "it passed wanet %zu bytes\n", length);
    abort();
  }
  if (length > 0) memcpy(outgoing.payload + outgoing.head.length, bytes, length);
  outgoing.head.length += (uint32_t)length;
}

static void add_word(uint32_t word) { add(&word, sizeof word); }

static void add_sized(const void *bytes, size_t length) {
  add_word((uint32_t)length);
  add(bytes, length);
}

static void send_frame(void) {
  const size_t length = sizeof(header) + outgoing.head.length;
  for (size_t done = 0; done < length;) {
    const ssize_t put = write(frames_out, (char *)&outgoing + done, length - done);
    if (put >= 0) done += (size_t)put;
    else if (errno != EINTR) _exit(1);
  }
}

static void send_done(int status) {
  is_talking = 1;
  begin("DONE");
  add_word((uint32_t)status);
  send_frame();
}
