/* Opens a shared library at run time, so that only those who use a feature pay for it. */
#ifndef UTIL_LIBRARY_H
#define UTIL_LIBRARY_H

#include "util/base.h"

/*
 * A caller lists the functions that it needs in a macro, as in `#define FUNCTIONS(F) F(a) F(b)`.
 * FUNCTIONS(LIBRARY_POINTER) is then the body of a struct with a typed pointer to each, and
 * FUNCTIONS(LIBRARY_NAME) is the string of their names that library_open() takes.
 */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): the second is a declarator */
#define LIBRARY_POINTER(name) __typeof__(name) *name;
#define LIBRARY_NAME(name) #name "\0"

/*
 * Fills in the struct at `functions`. The library stays loaded for good, and may be opened again.
 * Returns 0, or -1 with failure set to the loader's reason.
 */
int library_open(const char *file, const char *names, void *functions, struct failure *failure);

#endif
