/* Handles GET /metrics, in Prometheus's text format. */
#include "web/exchange.h"

#include <event2/buffer.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct metric {
	const char *name, *help;
	uint64_t value;
};

enum { DISPLAY_METRICS = 5 };

static void put_heading(struct evbuffer *out, const struct metric *metric)
{
	evbuffer_add_printf(out, "# HELP lcdmux_%s %s\n# TYPE lcdmux_%s %s\n", metric->name,
			    metric->help, metric->name,
			    strstr(metric->name, "_total") ? "counter" : "gauge");
}

void metrics_put_label(struct evbuffer *out, const char *bytes)
{
	char *text = text_clean(bytes);

	for (const char *at = text; *at; at++) {
		if (*at == '\n')
			evbuffer_add_printf(out, "\\n");
		else if (*at == '\\' || *at == '"')
			evbuffer_add_printf(out, "\\%c", *at);
		else
			evbuffer_add(out, at, 1);
	}
	free(text);
}

static struct metric display_metric(const struct display *display, int index)
{
	struct panel_status status = display_status(display);
	const struct metric metrics[DISPLAY_METRICS] = {
		{ "display_online", "Whether the panel answers.", status.online },
		{ "display_frames_total", "Pictures painted.", status.frames },
		{ "display_writes_total", "Bytes sent to the controller.", status.writes },
		{ "display_heals_total", "Self-heals completed.", status.heals },
		{ "display_errors_total", "Bus errors and timeouts.", status.errors },
	};

	return metrics[index];
}

static void put_displays(struct evbuffer *out, const struct hub *hub)
{
	for (int index = 0; index < DISPLAY_METRICS; index++) {
		for (int i = 0; i < hub->display_count; i++) {
			struct metric metric = display_metric(hub->displays[i], index);

			if (!i)
				put_heading(out, &metric);
			evbuffer_add_printf(out, "lcdmux_%s{display=\"", metric.name);
			metrics_put_label(out, hub->displays[i]->config->name);
			evbuffer_add_printf(out, "\"} %" PRIu64 "\n", metric.value);
		}
	}
}

static double grade_of(const struct value *value)
{
	return value->grade;
}

static double age_of(const struct value *value)
{
	return (double)(context_now(value->page->screen->context) - value->reported_at) /
	       (double)SECOND;
}

/* Two owners that give the same machine would otherwise have the same series. */
static void put_value(struct evbuffer *out, const char *name, const struct scene *scene,
		      const struct value *value, double sample)
{
	const struct page_owner *owner = value->page->owner;
	const char *labels[][2] = { { "display", scene->name },
				    { "machine", owner->machine },
				    { "page", value->page->screen->id },
				    { "label", value->label } };

	if (isnan(sample))
		return;
	evbuffer_add_printf(out, "lcdmux_%s", name);
	for (int i = 0; i < COUNT(labels); i++) {
		if (!labels[i][1])
			continue;
		evbuffer_add_printf(out, "%s%s=\"", i ? "\"," : "{", labels[i][0]);
		metrics_put_label(out, labels[i][1]);
	}
	if (owner->instance)
		evbuffer_add_printf(out, "\",namesake=\"%d", owner->instance);
	evbuffer_add_printf(out, "\"} %.15g\n", sample);
}

static void put_values_metrics(struct evbuffer *out, const struct hub *hub)
{
	static const struct {
		struct metric metric;
		double (*read)(const struct value *value);
	} metrics[] = {
		{ { "value_level", "A value's number, while it is known." }, value_level },
		{ { "value_mark", "0, or 1 for a warning, or 2 if it is critical." }, grade_of },
		{ { "value_age_seconds", "Time since its last report." }, age_of },
	};
	const struct page *page;
	const struct value *value;

	for (int index = 0; index < COUNT(metrics); index++) {
		put_heading(out, &metrics[index].metric);
		for (int i = 0; i < hub->scene_count; i++)
			TAILQ_FOREACH(page, &hub->scenes[i]->pages.list, link)
				TAILQ_FOREACH(value, &page->values, link)
					put_value(out, metrics[index].metric.name, hub->scenes[i],
						  value, metrics[index].read(value));
	}
}

void get_metrics(struct exchange *exchange)
{
	const struct hub *hub = exchange->hub;
	struct evbuffer *out = evhttp_request_get_output_buffer(exchange->http);
	struct hub_totals totals = hub_totals(hub);
	struct alert_counts alerts = hub_count_alerts(hub);
	const struct metric metrics[] = {
		{ "uptime_seconds", "Time since the daemon started.",
		  (uint64_t)((hub_now(hub) - hub->started_at) / SECOND) },
		{ "connections", "Open connections in the text protocol.",
		  (uint64_t)hub->connections },
		{ "clients", "Connections that have said hello.", (uint64_t)totals.clients },
		{ "screens", "Screens that clients own.", (uint64_t)totals.screens },
		{ "messages", "Messages that the daemon holds.", (uint64_t)totals.messages },
		{ "pages", "Pages of values.", (uint64_t)totals.pages },
		{ "values", "Values on all pages.", (uint64_t)totals.values },
		{ "alerts_firing", "Alerts, including those acknowledged or left out.",
		  (uint64_t)alerts.firing },
		{ "alerts_acknowledged", "Alerts that have been acknowledged.",
		  (uint64_t)alerts.acknowledged },
		{ "alerts_left_out", "Alerts that are not shown, because there are too many.",
		  (uint64_t)alerts.left_out },
		{ "state_save_failing", "Whether the state cannot be saved.",
		  hub_save_error(hub) != NULL },
		{ "commands_total", "Lines of the text protocol.", hub->commands },
		{ "refusals_total", "Commands and HTTP requests answered with an error.",
		  hub->refusals },
		{ "dropped_lines_total", "Replies and events that their client did not take.",
		  hub->dropped_lines },
	};

	for (int i = 0; i < COUNT(metrics); i++) {
		put_heading(out, &metrics[i]);
		evbuffer_add_printf(out, "lcdmux_%s %" PRIu64 "\n", metrics[i].name,
				    metrics[i].value);
	}
	put_displays(out, hub);
	if (totals.values)
		put_values_metrics(out, hub);
	respond(exchange, HTTP_OK, "text/plain; version=0.0.4; charset=utf-8", "");
}
