#include "tests/unit/world.h"

#include "state/file_kind.h"
#include "util/log.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

struct config *world_config(const char *text, size_t size, struct failure *failure)
{
	struct ini ini = { 0 };
	struct config *config = NULL;

	log_configure(REPORT_FATAL, false);
	if (ini_parse(&ini, "test.conf", text, size, failure) == 0)
		config = config_from_ini(&ini, "test.conf", failure);
	ini_clear(&ini);
	return config;
}

static void record_line(struct session *session, const char *line, size_t size)
{
	struct peer *peer = (struct peer *)session;

	string_append(peer->received, sizeof(peer->received), "%.*s", (int)size, line);
}

void world_reconnect(struct world *world, int peer)
{
	struct session *session = &world->peers[peer].session;

	if (session->hub)
		session_end(session);
	*session = (struct session){ world->hub, world->hub->displays[0], record_line, "a test",
				     true };
	session_begin(session);
}

static nanos read_clock(void *world)
{
	return ((const struct world *)world)->now;
}

static nanos read_calendar(void *world)
{
	return read_clock(world) + ((const struct world *)world)->calendar_offset;
}

struct world *world_new(const char *server, const char *display)
{
	struct world *world = alloc_zeroed(sizeof(*world));
	struct failure failure;
	char text[4096];

	snprintf(text, sizeof(text),
		 "[server]\nDriver=hd44780\n%s\n[server]\nServerScreen=blank\nHeartbeat=off\n"
		 "[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n[hd44780]"
		 "\nConnectionType=sim\n%s\n",
		 server, display);
	world->config = world_config(text, strlen(text), &failure);
	if (!world->config) {
		fprintf(stderr, "%s\n", failure.text);
		abort();
	}
	world->now = 1000 * SECOND;
	world->hub = hub_new(world->config,
			     &(struct hub_callbacks){ read_clock, read_calendar, NULL, world });
	for (int peer = 0; peer < WORLD_PEERS; peer++)
		world_reconnect(world, peer);
	world_run(world, SECOND);
	return world;
}

void world_free(struct world *world)
{
	for (int peer = 0; peer < WORLD_PEERS; peer++)
		session_end(&world->peers[peer].session);
	hub_free(world->hub);
	free(world->config);
	free(world);
}

const char *world_send(struct world *world, int peer, const char *format, ...)
{
	static char lines[4 * MAX_LINE], received[sizeof(world->peers[0].received)];
	struct peer *sender = &world->peers[peer];
	va_list args;
	char *rest;

	va_start(args, format);
	vsnprintf(lines, sizeof(lines), format, args);
	va_end(args);
	for (char *line = strtok_r(lines, "\n", &rest); line && !sender->session.ended;
	     line = strtok_r(NULL, "\n", &rest))
		session_execute(&sender->session, line);
	memcpy(received, sender->received, strlen(sender->received) + 1);
	sender->received[0] = '\0';
	return received;
}

bool world_step(struct world *world, nanos limit)
{
	nanos due = hub_due(world->hub);

	world->now = later(world->now, earlier(due, limit));
	if (due > limit)
		return false;
	world->wakeups++;
	hub_advance(world->hub, world->now);
	return true;
}

void world_run(struct world *world, nanos duration)
{
	for (nanos limit = world->now + duration; world_step(world, limit);)
		continue;
}

const char *world_rows(struct world *world)
{
	const struct frame *frame = &world->hub->displays[0]->cells.shown;
	uint32_t codes[MAX_COLUMNS];

	world->text[0] = '\0';
	for (int y = 0; y < frame->rows; y++) {
		for (int x = 0; x < frame->columns; x++)
			codes[x] = frame->cells[y * frame->columns + x].code;
		char *row = text_encode(codes, frame->columns);

		string_append(world->text, sizeof(world->text), "%s|", row);
		free(row);
	}
	return world->text;
}

static char *write_file(const struct world *world, enum saved_file file,
			const struct state_timestamp *now)
{
	struct state *state = file_kinds[file].capture(world->hub, now, true);
	char *text;
	size_t size;
	FILE *out = must(open_memstream(&text, &size));

	state_write(state, out);
	fclose(out);
	state_free(state);
	return text;
}

static int read_file(struct world *world, enum saved_file file, const char *bytes, size_t size,
		     const struct state_timestamp *now, struct failure *failure)
{
	/* Older C libraries cannot open a buffer of no bytes. */
	FILE *in = must(fmemopen((void *)(size ? bytes : " "), size ? size : 1, "r"));
	int result =
		file_kinds[file].restore(world->hub, in, now, &(struct restoration){ 0 }, failure);

	fclose(in);
	return result;
}

char *world_state(const struct world *world, const struct state_timestamp *now)
{
	return write_file(world, SAVED_MESSAGES, now);
}

int world_restore(struct world *world, const char *bytes, size_t size,
		  const struct state_timestamp *now, struct failure *failure)
{
	return read_file(world, SAVED_MESSAGES, bytes, size, now, failure);
}

char *world_values(const struct world *world, const struct state_timestamp *now)
{
	return write_file(world, SAVED_VALUES, now);
}

int world_restore_values(struct world *world, const char *bytes, size_t size,
			 const struct state_timestamp *now, struct failure *failure)
{
	return read_file(world, SAVED_VALUES, bytes, size, now, failure);
}

const char *world_post_webhook(struct world *world, const char *query, struct webhook webhook)
{
	static struct request request;

	webhook.body = must(strdup(webhook.body));
	webhook.body_size = strlen(webhook.body);
	webhook.query = must(json_tokener_parse(query ? query : "{}"));
	request_init(&request, REQUEST_SHOW, world->hub, world->hub->displays[0]);
	int result = webhook_apply_any(&request, &webhook);

	json_object_put(webhook.query);
	free(webhook.body);
	return result ? request.failure.text : "";
}

const char *world_post(struct world *world, const char *query, const char *body)
{
	return world_post_webhook(world, query, (struct webhook){ (char *)body });
}

int random_below(uint64_t *seed, int limit)
{
	*seed = *seed * 6364136223846793005U + 1442695040888963407U;
	return (int)((*seed >> 33) % (uint64_t)limit);
}
