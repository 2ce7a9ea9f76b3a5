/* wanet_stack.h: all that firmware sees of its node, on a packet radio. C99 or C++; see docs/firmware.md.
 *
 * The hooks are a chip's interrupts, and wanet_wait_until is its sleep. A hook runs to its end before the next starts,
 * except that the radio's hooks interrupt wanet_stack_timer and wanet_stack_message while those spin.
 * Every node has its own statics and heap, which a reboot resets. A pointer that a hook is given is good until it
 * returns. Addresses are places in the layout, from 0. A call with a wrong argument ends the run, and says where. */
#ifndef WANET_STACK_H
#define WANET_STACK_H

#include <stdint.h>

#define WANET_STACK_ABI_VERSION 1

#define WANET_EVERYONE (-1)
#define WANET_FOREVER UINT64_MAX
#define WANET_AT_ONCE UINT64_MAX
/* Unless routing.flashBytes gives another size, which wanet_flash_bytes tells. */
#define WANET_FLASH_BYTES 4096
/* No radio has longer frames. */
#define WANET_MAX_FRAME_BYTES 2332
/* No message of wanet's is longer. */
#define WANET_MAX_MESSAGE_BYTES 4096
/* So many reads of the clock or of the radio's registers, with no wait between them, make a wanet_yield. */
#define WANET_SPIN_READS 100

/* How a wanet_send ended. */
enum { WANET_SUCCEEDED, WANET_NO_ACK, WANET_CHANNEL_BUSY };

/* Why a message is given up. */
enum {
  WANET_DROP_NO_ROUTE,
  WANET_DROP_HOP_LIMIT,
  WANET_DROP_BUFFER_FULL,
  WANET_DROP_EXPIRED,
  WANET_DROP_NO_ACK,
  WANET_DROP_CHANNEL_BUSY
};

/* The radio's mode is a sum of these. It starts as WANET_RADIO_ON. */
enum {
  WANET_RADIO_ON = 1,        /* without it, the radio sleeps whenever it has nothing to send */
  WANET_RADIO_OVERHEARS = 2, /* frames for others come too */
  WANET_RADIO_RAW = 4,       /* frames go whole to wanet_stack_raw_frame, and not to wanet's MAC */
  WANET_RADIO_FILTERS = 8,   /* with RAW: the chip filters by the address in a header that docs/chips.md gives */
  WANET_RADIO_ACKS = 16      /* with FILTERS: the chip acknowledges this node's frames that ask for it */
};

typedef struct {
  int32_t from, to; /* in a raw frame, both are WANET_EVERYONE */
  const uint8_t *bytes;
  uint32_t length;
  int32_t rssi_dbm, snr_db;             /* rounded */
  int32_t rssi_millidbm, snr_millidb;   /* the same, in thousandths */
} wanet_frame;

/* An entry of M_j: the last that the radio measured of a neighbour. */
typedef struct {
  int32_t address, rssi_millidbm, snr_millidb;
  uint32_t silence_ms; /* since it was last heard */
} wanet_link;

/* What the radio measured of an acknowledgement. */
typedef struct {
  int32_t rssi_millidbm, snr_millidb;
} wanet_signal;

/* The parts of a wanet_tuning. */
enum { WANET_CHANNEL = 1, WANET_TX_POWER = 2, WANET_SPREADING_FACTOR = 4, WANET_RATE = 8 };

/* How a radio is set, as in {.parts = WANET_CHANNEL, .channel = 15}. Only the parts that it names count. */
typedef struct {
  uint32_t parts;
  int32_t channel, tx_power_millidbm, spreading_factor, rate_kbps;
} wanet_tuning;

/* How a frame came. No radio can tell another's power, so the tuning lacks it. */
typedef struct {
  uint64_t start_us; /* of its preamble, by the node's own clock */
  wanet_tuning tuning;
} wanet_arrival;

/* The radio's data sheet. */
typedef struct {
  uint32_t max_payload_bytes, max_raw_bytes; /* of wanet_send, and of wanet_send_raw */
  uint32_t has_acks;                         /* 0: wanet_stack_sent cannot tell whether a frame arrived */
  int32_t tx_power_millidbm, noise_floor_millidbm, least_snr_millidb;
} wanet_radio;

/* In the layout's unit. */
typedef struct {
  double x, y;
} wanet_point;

#ifdef __wasm__
#define WANET_EXPORT(name) __attribute__((export_name(#name))) name
#define WANET_IMPORT(name) __attribute__((import_module("wanet"), import_name(#name))) name
#else
#define WANET_EXPORT(name) name
#define WANET_IMPORT(name) name
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* You may define these, and `int main(void)`, which starts after wanet_stack_start. If it returns 0, the hooks go on. */

/* At power-on, after the static constructors. */
void WANET_EXPORT(wanet_stack_start)(void);
void WANET_EXPORT(wanet_stack_timer)(uint32_t id);
/* From the application: carry these bytes to the destination, and there call wanet_deliver. It may be
 * WANET_EVERYONE. */
void WANET_EXPORT(wanet_stack_message)(int32_t destination, const uint8_t *bytes, uint32_t length);
/* From the MAC: a frame for this node or for everyone. It drops repeats. */
void WANET_EXPORT(wanet_stack_frame)(const wanet_frame *frame);
/* From the MAC, with WANET_RADIO_OVERHEARS: a frame for another node. */
void WANET_EXPORT(wanet_stack_overheard)(const wanet_frame *frame);
/* From the MAC: the oldest wanet_send has ended, after so many times on the air. */
void WANET_EXPORT(wanet_stack_sent)(int32_t to, int32_t status, uint32_t attempts);
/* With WANET_RADIO_RAW: a frame with a good checksum, which is left off. */
void WANET_EXPORT(wanet_stack_raw_frame)(const wanet_frame *frame);
/* The frame of wanet_send_raw has left, or that of wanet_send_raw_at has missed its time. */
void WANET_EXPORT(wanet_stack_raw_sent)(void);
/* Bytes have come on the serial line, and wait to be read. */
void WANET_EXPORT(wanet_stack_serial)(void);
/* When a result is made: call wanet_hold for each buffer with a waiting message, and change nothing. */
void WANET_EXPORT(wanet_stack_held)(void);

/* You may call these. The node: */

int32_t WANET_IMPORT(wanet_address)(void);
/* The node that all traffic is for, or -1. Of several sinks, the one that is nearest at the start. */
int32_t WANET_IMPORT(wanet_sink)(void);
/* A message for one sink may be delivered at any. */
int32_t WANET_IMPORT(wanet_is_sink)(int32_t address);
/* 0 on a node that is to pass on no other node's messages. */
int32_t WANET_IMPORT(wanet_relays)(void);
/* Whether some of the run's messages are for WANET_EVERYONE. */
int32_t WANET_IMPORT(wanet_has_broadcasts)(void);
/* The next 32 bits of the node's own seeded stream. */
uint32_t WANET_IMPORT(wanet_random)(void);
/* routing.options.NAME times `scale`, rounded; `fallback` if the scenario has none. True is 1 and false is 0. */
int32_t WANET_IMPORT(wanet_option)(const char *name, int32_t scale, int32_t fallback);
/* A text option, as snprintf would write it. Returns its whole length, or -1 if the scenario has none. */
int32_t WANET_IMPORT(wanet_option_text)(const char *name, char *text, uint32_t size);
/* The flash starts as zeros, and outlives a reboot. */
uint32_t WANET_IMPORT(wanet_flash_bytes)(void);
void WANET_IMPORT(wanet_flash_read)(uint32_t offset, void *bytes, uint32_t length);
void WANET_IMPORT(wanet_flash_write)(uint32_t offset, const void *bytes, uint32_t length);
/* Where the node believes it is. */
void WANET_IMPORT(wanet_position)(wanet_point *position);

/* Time, by the node's own clock, which starts again at each power-on: */

uint64_t WANET_IMPORT(wanet_now_us)(void);
/* Setting an id again replaces it. */
void WANET_IMPORT(wanet_set_timer)(uint32_t id, uint64_t delay_us);
void WANET_IMPORT(wanet_cancel_timer)(uint32_t id);
/* From main only, at any depth: returns at that time, or after any hook has run. */
void WANET_IMPORT(wanet_wait_until)(uint64_t time_us);
/* One step of a polling loop: lets a little time pass, a millisecond at most. */
void WANET_IMPORT(wanet_yield)(void);
/* A busy-wait that costs as little as a sleep, also in a hook: returns at that time, or after a hook has interrupted. */
void WANET_IMPORT(wanet_spin_until)(uint64_t time_us);
/* For critical sections: 1 makes hooks wait, and 0 lets them run. A hook that is due still ends main's wait. A mask
 * that a hook sets ends with that hook. */
void WANET_IMPORT(wanet_mask_hooks)(int32_t is_masked);

/* Through wanet's MAC, which has carrier sense, acknowledgements and retries: */

/* 1, or 0 if the queue is full. */
int32_t WANET_IMPORT(wanet_send)(int32_t to, const void *bytes, uint32_t length);
/* The same, with a tuning for this frame and its acknowledgement. */
int32_t WANET_IMPORT(wanet_send_tuned)(int32_t to, const void *bytes, uint32_t length, const wanet_tuning *tuning);
/* In wanet_stack_sent: 1 and the reading of the acknowledgement, or 0 if none came. */
int32_t WANET_IMPORT(wanet_ack_signal)(wanet_signal *signal);
/* Fills in up to `most` entries of M_j, by rising address, and returns how many. */
uint32_t WANET_IMPORT(wanet_neighbours)(wanet_link *links, uint32_t most);
/* Of a frame that wanet_send makes of so many bytes. */
uint32_t WANET_IMPORT(wanet_airtime_us)(uint32_t payload_bytes);
/* The same, where the tuning is not the one that the node powers on with. */
uint32_t WANET_IMPORT(wanet_tuned_airtime_us)(uint32_t payload_bytes, const wanet_tuning *tuning);

/* The radio itself: */

void WANET_IMPORT(wanet_describe_radio)(wanet_radio *radio);
/* Fills in up to `most` of the powers that a named chip can send at, in rising order, and returns how many it has.
 * With 0, any power will do. */
uint32_t WANET_IMPORT(wanet_powers_millidbm)(int32_t *powers, uint32_t most);
/* The highest SNR that the chip reads, or INT32_MAX. */
int32_t WANET_IMPORT(wanet_max_snr_millidb)(void);
void WANET_IMPORT(wanet_set_radio)(uint32_t mode);
/* What an 802.15.4 chip filters and acknowledges by. At power-on the PAN is 0xabcd, the short address is wanet_address(),
 * and any long address will do whose low 16 bits are that. */
void WANET_IMPORT(wanet_set_pan_id)(uint32_t pan_id);
void WANET_IMPORT(wanet_set_short_address)(uint32_t address);
void WANET_IMPORT(wanet_set_long_address)(uint32_t high_bits, uint32_t low_bits);
/* How long the duty cycle would hold back so many bytes given to wanet_send, or to wanet_send_raw with WANET_RADIO_RAW.
 * It stops at UINT32_MAX, which is 71 minutes. */
uint32_t WANET_IMPORT(wanet_duty_wait_us)(uint32_t byte_count);
/* Of a frame that wanet_send_raw makes of so many bytes. With NULL, the tuning is the one that the node powers on with. */
uint32_t WANET_IMPORT(wanet_raw_airtime_us)(uint32_t byte_count, const wanet_tuning *tuning);
/* Turns around and sends the bytes and a checksum, with no carrier sense. 1, or 0 if the last raw frame has not left
 * or the duty cycle forbids it. */
int32_t WANET_IMPORT(wanet_send_raw)(const void *bytes, uint32_t length);
/* The same, starting at that time or WANET_AT_ONCE, and with a tuning for this frame or NULL. Also 0 if the radio cannot
 * start by then, which the log explains. */
int32_t WANET_IMPORT(wanet_send_raw_at)(const void *bytes, uint32_t length, uint64_t at_us, const wanet_tuning *tuning);
/* In wanet_stack_raw_sent: 1 if the frame was not sent, because wanet's MAC still had the radio at its time. */
int32_t WANET_IMPORT(wanet_was_late)(void);
/* Sets what the node listens with, and sends with by default. Another channel drops a frame that is coming in, and takes time. */
void WANET_IMPORT(wanet_tune)(const wanet_tuning *tuning);
void WANET_IMPORT(wanet_get_tuning)(wanet_tuning *tuning);
/* In a hook that is given a wanet_frame. */
void WANET_IMPORT(wanet_get_arrival)(wanet_arrival *arrival);
/* The power on the channel now, noise included. */
int32_t WANET_IMPORT(wanet_channel_dbm)(void);
int32_t WANET_IMPORT(wanet_is_channel_busy)(void);
/* Whether a frame is coming in. */
int32_t WANET_IMPORT(wanet_is_receiving)(void);

/* The serial line, which stdin, stdout and stderr use too. Bytes that come in end main's wait, as a hook does: */

/* How many bytes wait to be read. */
uint32_t WANET_IMPORT(wanet_serial_available)(void);
/* The next of them, or -1 at once if there is none. A peek leaves it there. */
int32_t WANET_IMPORT(wanet_serial_read)(void);
int32_t WANET_IMPORT(wanet_serial_peek)(void);
void WANET_IMPORT(wanet_serial_write)(const void *bytes, uint32_t length);

/* The application, and the result: */

/* Hands over a message at its destination. */
void WANET_IMPORT(wanet_deliver)(const void *bytes, uint32_t length);
/* In wanet_stack_message: a position that the destination has announced. */
void WANET_IMPORT(wanet_destination_position)(wanet_point *position);
/* Gives up the message that is somewhere in these bytes, so that the result can name the cause. */
void WANET_IMPORT(wanet_drop)(const void *bytes, uint32_t length, int32_t cause);
/* Says that a piece of 4 bytes or more, such as a ciphertext or a fragment, stands for the message. Whatever holds the
 * piece then counts as holding the message, here and at each node that the piece reaches. */
void WANET_IMPORT(wanet_mark)(const void *piece, uint32_t piece_length, const void *message, uint32_t message_length);
/* 1 and the true time since the message that is somewhere in these bytes was made, or 0 if they hold none. */
int32_t WANET_IMPORT(wanet_message_age_us)(const void *bytes, uint32_t length, uint64_t *age_us);
/* Whether that message is past traffic.lifetimeSeconds, and so can no longer count as delivered. */
int32_t WANET_IMPORT(wanet_is_expired)(const void *bytes, uint32_t length);
/* In wanet_stack_held. */
void WANET_IMPORT(wanet_hold)(const void *bytes, uint32_t length);
/* Sets a named value of this node, for the result and for sweeps. The last one counts. */
void WANET_IMPORT(wanet_report)(const char *name, double value);
/* Unless `holds`, the firmware fails, and `claim` is the cause. Unlike assert, it stays under NDEBUG. */
void WANET_IMPORT(wanet_assert)(int32_t holds, const char *claim);
/* A line in the node's log, and not on its serial line. */
void WANET_IMPORT(wanet_log)(const char *text);

#ifdef __wasm__
/* Not for firmware: wanet has a loop that spins on a variable or on the clock call these. */
void WANET_IMPORT(wanet_idle)(int32_t is_same_loop);
__attribute__((weak)) void WANET_EXPORT(wanet_stack_idle)(int32_t is_same_loop) { wanet_idle(is_same_loop); }
int32_t WANET_IMPORT(wanet_trial)(int32_t outcome);
__attribute__((weak)) int32_t WANET_EXPORT(wanet_stack_trial)(int32_t outcome) { return wanet_trial(outcome); }

__attribute__((weak)) int32_t WANET_EXPORT(wanet_stack_abi_version)(void) { return WANET_STACK_ABI_VERSION; }
#endif

#ifdef __cplusplus
}
#endif

#endif
