/* The macros, time units, allocation and string helpers and error type that every layer uses. */
#ifndef UTIL_BASE_H
#define UTIL_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define CONTAINER_OF(pointer, type, member) \
	((type *)(void *)((char *)(pointer)-offsetof(type, member)))
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#define STRING_OF(macro) STRING_OF_TEXT(macro)
#define STRING_OF_TEXT(text) #text

/* A time on the monotonic clock, or a duration, in nanoseconds. */
typedef int64_t nanos;

#define MICROSECOND ((nanos)1000)
#define MILLISECOND ((nanos)1000000)
#define SECOND ((nanos)1000000000)
#define NEVER INT64_MAX		 /* later than any real time */
#define LONG_AGO (INT64_MIN / 2) /* earlier than any real time, and safe to subtract from one */

static inline int min_int(int a, int b)
{
	return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
	return a > b ? a : b;
}

static inline int clamp_int(int value, int min, int max)
{
	return max_int(min, min_int(value, max));
}

static inline nanos nanos_of_seconds(double seconds)
{
	return (nanos)(seconds * (double)SECOND);
}

static inline nanos earlier(nanos a, nanos b)
{
	return a < b ? a : b;
}

static inline nanos later(nanos a, nanos b)
{
	return a > b ? a : b;
}

/*
 * Every allocation is bounded by a limit, so input alone should never exhaust memory. If it does
 * run out, these functions abort and leave the restart to the service manager. must() returns its
 * argument, and aborts if that is NULL. Free the results of the other two with free().
 */
void *must(void *allocated) __attribute__((returns_nonnull));
void *alloc_zeroed(size_t size) __attribute__((returns_nonnull));
char *alloc_string(const char *text) __attribute__((returns_nonnull));

/* Returns the index of word in a list that ends with NULL, or -1. Case matters. */
int name_index(const char *const *names, const char *word);

/* Appends to the string in buffer, cutting off what does not fit. */
void string_append(char *buffer, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);

/*
 * An error message for the user: why something failed, and what to do about it. The caller provides
 * the struct, and a function that fails fills it in.
 */
struct failure {
	char text[768];
};

/*
 * Formats the message, cutting off what does not fit. An argument may be failure->text itself.
 * Always returns -1, so that a failing function can return the result.
 */
int failure_set(struct failure *failure, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
