/* <stdio.h> for a clang with no WASI sysroot: it can be included, and no more. */
#ifndef WANET_STDIO_H
#define WANET_STDIO_H

#include <stddef.h>

#define WANET_NO_LIBRARY __attribute__((unavailable("this clang has no C library")))
typedef struct wanet_no_file FILE;
int printf(const char *, ...) WANET_NO_LIBRARY;
int fprintf(FILE *, const char *, ...) WANET_NO_LIBRARY;
int puts(const char *) WANET_NO_LIBRARY;
FILE *fopen(const char *, const char *) WANET_NO_LIBRARY;

#endif
