/* Logging from any thread. Control bytes are escaped, and the rate is limited. */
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

void log_configure(int level, bool to_syslog);

/* Until this is called, nothing is rate-limited and everything also goes to standard error. */
void log_end_startup(void);

/* Counts what has been printed, so that whoever draws on the same terminal knows to start afresh.
 */
unsigned log_lines_printed(void);

void log_write(enum report level, const char *format, ...) PRINTF_LIKE(2, 3);

enum log_topic { TOPIC_BAD_REQUEST, TOPIC_ACCESS, TOPIC_LIMIT, TOPIC_COUNT };

/*
 * For what a peer can cause at will. Each topic is rate-limited separately, so that a flood of one
 * hides neither the others nor the daemon's own messages.
 */
void log_peer(enum log_topic topic, enum report level, const char *format, ...) PRINTF_LIKE(3, 4);

/*
 * For a device that is retried every second: logs the error unless it is the same as last time.
 * *last_error holds that one's map_hash(). Set it to 0 once the device works.
 */
void log_if_changed(uint64_t *last_error, const char *section, const char *error);

#define log_fatal(...) log_write(REPORT_FATAL, __VA_ARGS__)
#define log_error(...) log_write(REPORT_ERROR, __VA_ARGS__)
#define log_warning(...) log_write(REPORT_WARNING, __VA_ARGS__)
#define log_notice(...) log_write(REPORT_NOTICE, __VA_ARGS__)

#endif
