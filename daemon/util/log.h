/*
 * Writes the log. Any thread may call these functions. Control bytes in a message are escaped, and
 * the rate of messages is limited.
 */
#ifndef UTIL_LOG_H
#define UTIL_LOG_H

#include "util/base.h"

/* The values of ReportLevel. */
enum report {
	REPORT_FATAL,
	REPORT_ERROR,
	REPORT_WARNING,
	REPORT_NOTICE,
	REPORT_INFO,
	REPORT_DEBUG
};

/*
 * Discards messages whose enum report is above level. to_syslog is ignored if standard error is
 * connected to the journal.
 */
void log_configure(int level, bool to_syslog);

/* Until this is called, nothing is rate-limited and everything also goes to standard error. */
void log_end_startup(void);

/*
 * Returns the number of lines logged so far. Code that draws on the same terminal watches it to
 * know when it must redraw everything.
 */
unsigned log_lines_printed(void);

void log_write(enum report level, const char *format, ...) PRINTF_LIKE(2, 3);

enum log_topic { TOPIC_BAD_REQUEST, TOPIC_ACCESS, TOPIC_LIMIT, TOPIC_PROBLEM, TOPIC_COUNT };

/*
 * Logs an event that a peer can cause as often as it likes. Each topic has its own rate limit, so
 * that a flood of one topic hides neither the others nor the daemon's own messages.
 */
void log_peer(enum log_topic topic, enum report level, const char *format, ...) PRINTF_LIKE(3, 4);

/*
 * Logs the error of a device that is retried every second, unless it is the same as the previous
 * error. The caller keeps *last_error, which holds the map_hash() of that error, and sets it to 0
 * once the device works.
 */
void log_if_changed(uint64_t *last_error, const char *section, const char *error);

#define log_fatal(...) log_write(REPORT_FATAL, __VA_ARGS__)
#define log_error(...) log_write(REPORT_ERROR, __VA_ARGS__)
#define log_warning(...) log_write(REPORT_WARNING, __VA_ARGS__)
#define log_notice(...) log_write(REPORT_NOTICE, __VA_ARGS__)

#endif
