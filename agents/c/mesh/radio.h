/* The driver: all that the mesh needs of its board. radio.c is the port to wanet; a real board has its own. */
#ifndef RADIO_H
#define RADIO_H

#include <stdbool.h>
#include <stdint.h>

#define RADIO_MAX_BYTES 125

/* The chip filters by address, and if asked acknowledges frames by itself. */
void radio_init(bool chip_acknowledges);
bool radio_is_clear(void);
/* Starts a frame, if none is under way. An interrupt may call it. */
bool radio_start(const uint8_t *bytes, uint8_t length);
/* Returns when the frame has left. */
void radio_transmit(const uint8_t *bytes, uint8_t length);

/* Wraps every 71 minutes, so compare times with time_has_come. */
uint32_t time_us(void);
static inline bool time_has_come(uint32_t due_us) { return (int32_t)(time_us() - due_us) >= 0; }
/* Sleeps until that time, or until an interrupt has run. */
void sleep_until(uint32_t due_us);

uint32_t board_random(void);

/* The MAC supplies this interrupt. */
void radio_received(const uint8_t *bytes, uint8_t length, int snr_db);

#endif
