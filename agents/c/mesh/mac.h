/* A MAC in software, with IEEE 802.15.4 frames: listen before talking, acknowledge, and retry. */
#ifndef MAC_H
#define MAC_H

#include "radio.h"

#define MAC_EVERYONE 0xffff
#define MAC_HEADER_BYTES 9
#define MAC_MAX_BYTES (RADIO_MAX_BYTES - MAC_HEADER_BYTES)

void mac_init(uint16_t address, bool chip_acknowledges);
/* Blocks until the frame is acknowledged, or a broadcast has left. False if it gives up. */
bool mac_send(uint16_t to, const void *bytes, uint8_t length);

/* The layer above supplies this. It runs in the interrupt. */
void mac_received(uint16_t from, const uint8_t *bytes, uint8_t length, int snr_db);

#endif
