#include "util/log.h"

#include "util/clock.h"
#include "util/map.h"

#include <assert.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <syslog.h>
#include <unistd.h>
#include <utf8proc.h>

#define MAX_LOG_LINE 1024

/*
 * A token bucket. It admits `burst` messages at once, and then one per `interval`. full_at is the
 * time at which a whole burst will be available again.
 */
struct rate_limit {
	int burst;
	nanos interval, full_at;
	unsigned long dropped;
};

static const struct {
	int priority;
	const char *label;
} levels[] = {
	[REPORT_FATAL] = { LOG_CRIT, "" },
	[REPORT_ERROR] = { LOG_ERR, "error: " },
	[REPORT_WARNING] = { LOG_WARNING, "warning: " },
	[REPORT_NOTICE] = { LOG_NOTICE, "" },
	[REPORT_INFO] = { LOG_INFO, "" },
	[REPORT_DEBUG] = { LOG_DEBUG, "" },
};

/* A process has one log. */
static struct {
	pthread_mutex_t lock;
	int level;
	unsigned lines;
	bool to_syslog, to_journal, startup_done;
	struct rate_limit general, topics[TOPIC_COUNT];
} logger = {
	.lock = PTHREAD_MUTEX_INITIALIZER,
	.level = REPORT_WARNING,
	.general = { .burst = 100, .interval = SECOND },
	.topics = { [TOPIC_BAD_REQUEST] = { .burst = 10, .interval = 10 * SECOND },
		    [TOPIC_ACCESS] = { .burst = 10, .interval = 10 * SECOND },
		    [TOPIC_LIMIT] = { .burst = 10, .interval = 10 * SECOND },
		    [TOPIC_PROBLEM] = { .burst = 10, .interval = 10 * SECOND } },
};

static bool stderr_is_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat file;
	char identity[48];

	if (!stream || fstat(STDERR_FILENO, &file))
		return false;
	snprintf(identity, sizeof(identity), "%ju:%ju", (uintmax_t)file.st_dev,
		 (uintmax_t)file.st_ino);
	return !strcmp(stream, identity);
}

void log_configure(int level, bool to_syslog)
{
	pthread_mutex_lock(&logger.lock);
	logger.level = level;
	logger.to_journal = stderr_is_journal();
	logger.to_syslog = to_syslog && !logger.to_journal;
	if (logger.to_syslog)
		openlog("lcdmuxd", LOG_PID, LOG_DAEMON);
	pthread_mutex_unlock(&logger.lock);
}

void log_end_startup(void)
{
	pthread_mutex_lock(&logger.lock);
	logger.startup_done = true;
	pthread_mutex_unlock(&logger.lock);
}

unsigned log_lines_printed(void)
{
	pthread_mutex_lock(&logger.lock);
	unsigned lines = logger.lines;

	pthread_mutex_unlock(&logger.lock);
	return lines;
}

/*
 * Copies printable UTF-8, and writes every other byte as \xNN. out must have room for four bytes
 * per byte of text, and a NUL.
 */
static void escape(const char *text, char *out)
{
	while (*text) {
		utf8proc_int32_t code;
		utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)text, -1, &code);

		if (length > 0 && utf8proc_category(code) < UTF8PROC_CATEGORY_ZL) {
			out = mempcpy(out, text, (size_t)length);
			text += length;
		} else {
			out += sprintf(out, "\\x%02x", (unsigned char)*text++);
		}
	}
	*out = '\0';
}

static void emit(enum report level, const char *text)
{
	logger.lines++;
	if (logger.to_syslog)
		syslog(levels[level].priority, "%s", text);
	if (logger.to_journal)
		fprintf(stderr, "<%d>%s\n", levels[level].priority, text);
	else if (!logger.to_syslog || !logger.startup_done)
		fprintf(stderr, "lcdmuxd: %s%s\n", levels[level].label, text);
}

static bool rate_limit_admit(struct rate_limit *rate_limit)
{
	nanos now = clock_now();
	nanos full_at = later(rate_limit->full_at, now) + rate_limit->interval;

	if (logger.startup_done && full_at > now + rate_limit->burst * rate_limit->interval) {
		rate_limit->dropped++;
		return false;
	}
	rate_limit->full_at = logger.startup_done ? full_at : now;
	return true;
}

PRINTF_LIKE(3, 0)
static void log_limited(struct rate_limit *rate_limit, enum report level, const char *format,
			va_list args)
{
	pthread_mutex_lock(&logger.lock);
	if ((int)level <= logger.level && rate_limit_admit(rate_limit)) {
		char text[MAX_LOG_LINE], escaped[4 * MAX_LOG_LINE + 64];

		vsnprintf(text, sizeof(text), format, args);
		escape(text, escaped);
		if (rate_limit->dropped)
			string_append(escaped, sizeof(escaped),
				      " (%lu messages before this were left out)",
				      rate_limit->dropped);
		rate_limit->dropped = 0;
		emit(level, escaped);
	}
	pthread_mutex_unlock(&logger.lock);
}

void log_write(enum report level, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	log_limited(&logger.general, level, format, args);
	va_end(args);
}

void log_peer(enum log_topic topic, enum report level, const char *format, ...)
{
	va_list args;

	assert((unsigned)topic < TOPIC_COUNT);
	va_start(args, format);
	log_limited(&logger.topics[topic], level, format, args);
	va_end(args);
}

void log_if_changed(uint64_t *last_error, const char *section, const char *error)
{
	uint64_t hash = map_hash(error);

	if (hash != *last_error)
		log_error("[%s] %s. It will be tried every second", section, error);
	*last_error = hash;
}
