/* <stdio.h> for WebAssembly agents: it can be included, but an agent reaches no file. */
#ifndef WANET_STDIO_H
#define WANET_STDIO_H

#include <stddef.h>

#define WANET_NO_FILES __attribute__((unavailable("an agent reaches no file: use wanet_log or wanet_log_value")))
typedef struct wanet_no_file FILE;
int printf(const char *, ...) WANET_NO_FILES;
int fprintf(FILE *, const char *, ...) WANET_NO_FILES;
int puts(const char *) WANET_NO_FILES;
FILE *fopen(const char *, const char *) WANET_NO_FILES;

#endif
