/** A packet radio's longest run is 31 years. That keeps microseconds, and slots as short as one, well below 2^53. */
export const MAX_PACKET_SECONDS = 1e9;
export const MAX_PACKET_SLOTS = 1e6 * MAX_PACKET_SECONDS;
