#include "scene/key_routing.h"

#include "scene/backlight.h"
#include "scene/incidents/alerts.h"
#include "scene/menu/menu.h"
#include "scene/paging.h"
#include "scene/scene.h"
#include "scene/screens/keys.h"

#include <stdio.h>
#include <string.h>

#define KEY_LABEL_TICKS 4

/* For this long after an ack, AckKey is taken to be meant for the alert that has just gone. */
#define DOUBLE_TAP_TIME SECOND

/* A press on its way through the rules. */
struct routed_key {
	struct scene *scene;
	const struct key_press *press;
	const struct backlight *light;
};

static bool has_role(const struct routed_key *key, enum key_role role)
{
	return key_has_role(key->scene->context.settings, key->press->name, role);
}

static bool is_double_tap(const struct routed_key *key)
{
	return context_now(&key->scene->context) <
	       key->scene->turns.acknowledged_at + DOUBLE_TAP_TIME;
}

static bool is_for_open_menu(const struct routed_key *key)
{
	return menu_is_on_show(key->scene->menu) &&
	       keys_role(key->scene->context.settings, key->press->name, 0, MENU_KEY_ROLES) >= 0;
}

static void show_key_label(struct scene *scene, const char *key_label)
{
	scene->key_label = key_label;
	scene->key_label_until =
		context_now(&scene->context) + KEY_LABEL_TICKS * context_tick(&scene->context);
}

/* Each rule returns whether it has taken the key. */

static bool answer_question(const struct routed_key *key)
{
	return triggers_answer(&key->scene->triggers, key->press);
}

static bool pull_trigger(const struct routed_key *key)
{
	return !is_for_open_menu(key) && triggers_press(&key->scene->triggers, key->press);
}

static bool send_to_client(const struct routed_key *key)
{
	const char *name = key->press->name;
	const struct client *holder = keys_exclusive_holder(&key->scene->context, name);
	const struct screen *screen = key->scene->schedule.current;

	if (has_role(key, MENU_KEY))
		return false;
	if (holder)
		client_send_event(holder, "key %s", name);
	else if (map_find(&screen->keys, name))
		client_send_event(screen->client, "key %s %s", name, screen->id);
	else if (screen->client && map_find(&screen->client->keys, name))
		client_send_event(screen->client, "key %s", name);
	else
		return false;
	turns_note_key(&key->scene->turns);
	return true;
}

/* Every key lights the panel, so there is nothing to do but to keep it from the later rules. */
static bool wake_panel(const struct routed_key *key)
{
	return key->light && backlight_wakes_for_a_key(key->light);
}

static bool dismiss_result(const struct routed_key *key)
{
	return triggers_dismiss(&key->scene->triggers);
}

static bool acknowledge(const struct routed_key *key)
{
	struct message *alert = has_role(key, ACK_KEY) ? scene_alert_on_show(key->scene) : NULL;

	if (alert)
		alerts_acknowledge(&key->scene->incidents, alert);
	return alert;
}

static bool press_in_menu(const struct routed_key *key)
{
	if (key->scene->turns.cover ||
	    (!has_role(key, MENU_KEY) && !menu_is_on_show(key->scene->menu)))
		return false;
	if (has_role(key, MENU_KEY) && has_role(key, ACK_KEY) && is_double_tap(key))
		return true;
	menu_press(key->scene->menu, key->press);
	turns_note_key(&key->scene->turns);
	return true;
}

static bool toggle_hold(const struct routed_key *key)
{
	struct turns *turns = &key->scene->turns;

	if (!has_role(key, ROTATE_KEY))
		return false;
	if (!is_double_tap(key)) {
		turns_toggle_hold(turns);
		show_key_label(key->scene, turns->rotating ? "| Rotate" : "| Hold");
	}
	return true;
}

static bool step_screen(const struct routed_key *key)
{
	bool forward = !has_role(key, PREVIOUS_KEY);

	if (forward && !has_role(key, NEXT_KEY))
		return false;
	turns_step(&key->scene->turns, forward);
	show_key_label(key->scene, forward ? "| Next" : "| Prev");
	return true;
}

static bool step_sheet(const struct routed_key *key)
{
	bool forward = !has_role(key, SCROLL_UP_KEY);

	if (forward && !has_role(key, SCROLL_DOWN_KEY))
		return false;
	paging_step(key->scene, forward);
	return true;
}

static const struct {
	bool (*take)(const struct routed_key *key);
	bool takes_repeats;
} rules[] = {
	{ answer_question }, { pull_trigger }, { send_to_client, true }, { wake_panel },
	{ dismiss_result },  { acknowledge },  { press_in_menu, true },	 { toggle_hold },
	{ step_screen },     { step_sheet },
};

static void route_press(const struct routed_key *key)
{
	struct key_routing *routing = &key->scene->keys;
	struct key_watcher *watcher;
	int rule = 0;

	routing->presses++;
	LIST_FOREACH(watcher, &routing->watchers, link)
		watcher->notify(watcher, key->press);
	while (rule < COUNT(rules) && !rules[rule].take(key))
		rule++;
	if (key->press->origin == ORIGIN_BUTTON) {
		snprintf(routing->held_name, sizeof(routing->held_name), "%s", key->press->name);
		routing->held_rule = rule;
	}
}

/* If another button has been pressed since, it is not known which rule took this one. */
static void route_repeat(const struct routed_key *key)
{
	const struct key_routing *routing = &key->scene->keys;
	bool is_known = !strcmp(routing->held_name, key->press->name);

	for (int rule = 0; rule < COUNT(rules); rule++)
		if (rules[rule].takes_repeats && (!is_known || rule == routing->held_rule) &&
		    rules[rule].take(key))
			return;
}

void scene_press_key(struct scene *scene, const struct key_press *press,
		     const struct backlight *light)
{
	struct routed_key key = { scene, press, light };

	scene->keys.last_key_at = scene->last_activity_at = context_now(&scene->context);
	redraw_request(&scene->context.redraw);
	/* The redraw that ends a question may be overdue. */
	triggers_expire(&scene->triggers);
	scene_settle(scene);
	if (press->is_repeat)
		route_repeat(&key);
	else
		route_press(&key);
	scene_settle(scene);
}
