/* Allocation that cannot fail. Every size that outsiders choose is bounded before it gets here,
 * so running out of memory ends the process. Free with free(). */
#pragma once
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define CONTAINER_OF(pointer, type, member) ((type *)(void *)((char *)(pointer)-offsetof(type, member)))
#ifndef MIN
#define MIN(a, b) (((a) < (b)) ? (a) : (b))
#define MAX(a, b) (((a) > (b)) ? (a) : (b))
#endif

__attribute__((returns_nonnull)) void *allocate(size_t size); /* Zeroed. */
__attribute__((returns_nonnull)) void *reallocate(void *memory, size_t size);
__attribute__((returns_nonnull)) void *duplicate(const void *memory, size_t size);
__attribute__((returns_nonnull)) char *duplicate_text(const char *text);
