/* hooks.h, a part of wanet_stack_stdio.c: runs the hooks that wanet asks for. */

#pragma weak wanet_stack_start
#pragma weak wanet_stack_timer
#pragma weak wanet_stack_message
#pragma weak wanet_stack_frame
#pragma weak wanet_stack_overheard
#pragma weak wanet_stack_sent
#pragma weak wanet_stack_raw_frame
#pragma weak wanet_stack_raw_sent
#pragma weak wanet_stack_held
#pragma weak wanet_stack_serial

enum { START, TIMER, MESSAGE, FRAME, OVERHEARD, SENT, RAW_FRAME, RAW_SENT, HELD, CONSTRUCTORS, MAIN, SERIAL };

/* Returns the frame's first word: the result of a call, or the entry that is not a hook. The rest goes to `output`. */
static int32_t serve(void *output) {
  for (;;) {
    header head;
    int32_t first, words[6];
    uint8_t bytes[WANET_MAX_MESSAGE_BYTES];
    read_bytes(&head, sizeof head);
    frames_read++;
    read_bytes(&registers, sizeof registers);
    read_bytes(&first, sizeof first);
    uint32_t length = head.length - sizeof registers - sizeof first;
    if (memcmp(head.type, "ANSW", 4) != 0) reads = 0;
    if (memcmp(head.type, "ENTR", 4) != 0) {
      read_bytes(output, length);
      return first;
    }
    length -= sizeof words;
    if (length > sizeof bytes) _exit(1);
    read_bytes(words, sizeof words);
    /* At the array's end, where AddressSanitizer sees a read past them. */
    uint8_t *const start = bytes + sizeof bytes - length;
    read_bytes(start, length);
    const wanet_frame frame = {words[0], words[1], start, length, words[2], words[3], words[4], words[5]};
    is_talking = 0;
    switch (first) {
      case START: wanet_stack_start(); break;
      case TIMER: wanet_stack_timer((uint32_t)words[0]); break;
      case MESSAGE: wanet_stack_message(words[0], start, length); break;
      case FRAME: wanet_stack_frame(&frame); break;
      case OVERHEARD: wanet_stack_overheard(&frame); break;
      case SENT: wanet_stack_sent(words[0], words[1], (uint32_t)words[2]); break;
      case RAW_FRAME: wanet_stack_raw_frame(&frame); break;
      case RAW_SENT: wanet_stack_raw_sent(); break;
      case HELD: wanet_stack_held(); break;
      case SERIAL: wanet_stack_serial(); break;
      default: return first;
    }
    send_done(0);
  }
}
