/* Pairs a failure with its recovery by their words, for senders that give them no id. */
#ifndef MONITORS_RECOVERY_H
#define MONITORS_RECOVERY_H

#include <stdbool.h>

/*
 * Whether `text` reports the end of what `failure` reported, as "disk is OK" does for "disk is
 * CRITICAL". They may differ only in status words, letter case, punctuation and emoji. `text` must
 * bring a word for "over", unless is_over says that its sender's status has one.
 */
bool recovery_matches(const char *text, bool is_over, const char *failure);

#endif
