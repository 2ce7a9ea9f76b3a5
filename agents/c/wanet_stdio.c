/* wanet_stdio.c: makes a Linux program of routing code, speaking docs/process-protocols.md on standard input and output.
 *
 *   cc -I agents/c mine.c agents/c/wanet_stdio.c -o mine
 *
 * One process serves many nodes. To give each its own statics, the program's whole data segment is swapped when the
 * node changes. So what this file must remember across a swap lives on the stack or in mapped memory. */
#define _DEFAULT_SOURCE
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "wanet.h"

#if !defined(__linux__) || __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "wanet_stdio.c needs little-endian Linux"
#endif

#pragma weak wanet_choose
#pragma weak wanet_route
#pragma weak wanet_on_start
#pragma weak wanet_on_beacon
#pragma weak wanet_on_reading
#pragma weak wanet_on_energy
#pragma weak wanet_on_outcome
#pragma weak wanet_fill_beacon
#pragma weak wanet_score

#define MAX_ADDRESSES (1u << 22)
#define MAX_TEXT_BYTES 1024

typedef struct {
  char type[4];
  uint32_t length;
} header;

typedef struct {
  uint32_t call, address;
  union {
    wanet_network network;
    uint32_t slot;
    wanet_beacon beacon;
    wanet_reading reading;
    wanet_db power_db;
    wanet_outcome outcome;
    struct {
      int32_t index;
      uint32_t slot;
      int32_t count;
      wanet_fixed x, y;
      wanet_neighbour neighbours[WANET_MAX_NEIGHBOURS + 1]; /* a message follows the last one */
    } view;
  } as;
} request;

/* Frames */

static int frames_out; /* set before the statics are first copied, so the same in every copy */

static void read_bytes(void *into, size_t length) {
  for (size_t done = 0; done < length;) {
    const ssize_t got = read(STDIN_FILENO, (char *)into + done, length - done);
    if (got > 0) done += (size_t)got;
    else if (got == 0) _exit(0); /* the run is over */
    else if (errno != EINTR) _exit(1);
  }
}

static void send_frame(const char *type, const void *words, size_t word_bytes, const char *text) {
  char frame[sizeof(header) + 3 * sizeof(uint32_t) + MAX_TEXT_BYTES];
  const size_t text_bytes = strnlen(text, MAX_TEXT_BYTES);
  const uint32_t length = (uint32_t)(word_bytes + text_bytes);
  memcpy(frame, type, 4);
  memcpy(frame + 4, &length, 4);
  memcpy(frame + 8, words, word_bytes);
  memcpy(frame + 8 + word_bytes, text, text_bytes);
  for (size_t done = 0; done < 8 + length;) {
    const ssize_t put = write(frames_out, frame + done, 8 + length - done);
    if (put >= 0) done += (size_t)put;
    else if (errno != EINTR) _exit(1);
  }
}

static void fail(const char *cause) {
  fprintf(stderr, "wanet_stdio.c: %s\n", cause);
  _exit(1);
}

static uint32_t read_word(void) {
  uint32_t frame[3];
  read_bytes(frame, sizeof frame);
  return frame[2];
}

/* What routing code may call */

uint32_t wanet_random(void) {
  send_frame("RAND", "", 0, "");
  return read_word();
}

int32_t wanet_option(const char *name, int32_t scale, int32_t fallback) {
  const int32_t words[2] = {scale, fallback};
  send_frame("OPTN", words, sizeof words, name);
  return (int32_t)read_word();
}

void wanet_log(const char *text) { send_frame("TEXT", "", 0, text); }

void wanet_log_value(const char *label, int32_t value) {
  char line[MAX_TEXT_BYTES + 1];
  snprintf(line, sizeof line, "%s %ld", label, (long)value);
  wanet_log(line);
}

/* Statics */

extern char __data_start[], _end[]; /* from the linker: around .data and .bss */
#define STATICS_BYTES ((size_t)((uintptr_t)_end - (uintptr_t)__data_start))

static void *map_zeroes(size_t bytes) {
  void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) fail("out of memory");
  return memory;
}

/* Not memcpy, which AddressSanitizer would stop at the padding between variables. */
__attribute__((no_sanitize_address)) static void copy_statics(void *to, const void *from) {
  volatile uint32_t *target = to;
  const volatile uint32_t *source = from;
  for (size_t word = 0; word < (STATICS_BYTES + 3) / 4; word++) target[word] = source[word];
}

/* Calls */

static int is(const header *frame, const char *type) { return memcmp(frame->type, type, 4) == 0; }

static int32_t route(const wanet_view *view) {
  wanet_message message;
  memcpy(&message, view->neighbours + view->count, sizeof message);
  return wanet_route(view, &message);
}

static void answer(const header *frame, const request *asked, const wanet_network *network) {
  const wanet_view view = {network,              asked->as.view.neighbours, asked->as.view.slot,
                           asked->as.view.count, asked->as.view.x,          asked->as.view.y};
  uint32_t done[3] = {asked->call, 0, 0};
  if (is(frame, "CHOS")) done[1] = (uint32_t)wanet_choose(&view);
  else if (is(frame, "ROUT")) done[1] = (uint32_t)route(&view);
  else if (is(frame, "SCOR")) done[1] = (uint32_t)wanet_score(&view, asked->as.view.index);
  else if (is(frame, "STRT")) wanet_on_start(network, asked->address, asked->as.slot);
  else if (is(frame, "BEAC")) wanet_on_beacon(&asked->as.beacon);
  else if (is(frame, "READ")) wanet_on_reading(&asked->as.reading);
  else if (is(frame, "ENRG")) wanet_on_energy(asked->as.power_db);
  else if (is(frame, "OUTC")) wanet_on_outcome(&asked->as.outcome);
  else if (is(frame, "FILL")) wanet_fill_beacon((uint8_t *)&done[1]);
  else if (!is(frame, "NODE")) fail("unknown frame");
  send_frame("DONE", done, sizeof done, "");
}

static void greet(void) {
  const uint32_t hooks = !!wanet_on_start << 0 | !!wanet_on_beacon << 1 | !!wanet_on_energy << 2 |
                         !!wanet_on_outcome << 3 | !!wanet_fill_beacon << 4 | !!wanet_score << 5 |
                         !!wanet_route << 6 | !wanet_choose << 7 | !!wanet_on_reading << 8;
  const uint32_t words[2] = {WANET_ABI_VERSION, hooks};
  send_frame("WNET", words, sizeof words, "");
}

int main(void) {
  /* The routing code's own printf goes to standard error, clear of the frames. */
  frames_out = dup(STDOUT_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  setvbuf(stdout, NULL, _IONBF, 0);

  request *asked = map_zeroes(sizeof *asked);
  void **statics_of = map_zeroes(MAX_ADDRESSES * sizeof *statics_of);
  void *fresh = map_zeroes(STATICS_BYTES);
  void *loaded = NULL;
  wanet_network network = {0};
  copy_statics(fresh, __data_start);
  greet();

  for (;;) {
    header frame;
    read_bytes(&frame, sizeof frame);
    if (frame.length > sizeof *asked) fail("frame too long");
    read_bytes(asked, frame.length);
    if (asked->address >= MAX_ADDRESSES) fail("address too high");

    void **own = &statics_of[asked->address];
    if (is(&frame, "NODE")) {
      network = asked->as.network;
      if (!*own) *own = map_zeroes(STATICS_BYTES);
      copy_statics(*own, fresh);
      if (loaded == *own) loaded = NULL;
    }
    if (!*own) fail("unknown node");
    if (loaded != *own) {
      if (loaded) copy_statics(loaded, __data_start);
      copy_statics(__data_start, *own);
      loaded = *own;
    }
    answer(&frame, asked, &network);
  }
}
