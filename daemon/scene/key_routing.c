/* Routes a key press to a client, to the menu, or to the server's own keys. */
#include "scene/incidents/alerts.h"
#include "scene/menu/menu.h"
#include "scene/scene.h"
#include "scene/screens/keys.h"

#define KEY_LABEL_TICKS 4

/* Sends the key to the client that has reserved it. Returns false if there is none. */
static bool send_if_reserved(const struct scene *scene, const char *name)
{
	const struct client *holder = keys_exclusive_holder(&scene->context, name);
	const struct screen *screen = scene->schedule.current;

	if (holder)
		client_send_event(holder, "key %s", name);
	else if (map_find(&screen->keys, name))
		client_send_event(screen->client, "key %s %s", name, screen->id);
	else if (screen->client && map_find(&screen->client->keys, name))
		client_send_event(screen->client, "key %s", name);
	else
		return false;
	return true;
}

static void show_key_label(struct scene *scene, const char *key_label)
{
	scene->key_label = key_label;
	scene->key_label_until =
		context_now(&scene->context) + KEY_LABEL_TICKS * context_tick(&scene->context);
}

/* AckKey may be one of the rotation keys too, and takes precedence while an alert shows. */
static void press_server_key(struct scene *scene, const char *name)
{
	const struct scene_settings *settings = scene->context.settings;
	int role = keys_role(settings, name, MENU_KEY_ROLES, ACK_KEY);
	struct message *alert = NULL;

	if (keys_role(settings, name, ACK_KEY, KEY_ROLES) == ACK_KEY)
		alert = scene_alert_on_show(scene);
	if (alert) {
		alerts_acknowledge(&scene->incidents, alert);
		scene_settle(scene);
	} else if (role == ROTATE_KEY) {
		turns_toggle_hold(&scene->turns);
		show_key_label(scene, scene->turns.rotating ? "| Rotate" : "| Hold");
	} else if (role >= 0) {
		turns_step(&scene->turns, role == NEXT_KEY);
		show_key_label(scene, role == NEXT_KEY ? "| Next" : "| Prev");
	}
}

void scene_press_key(struct scene *scene, const char *name)
{
	const struct scene_settings *settings = scene->context.settings;
	int menu_role = keys_role(settings, name, 0, MENU_KEY_ROLES);

	scene->last_key_at = scene->last_activity_at = context_now(&scene->context);
	redraw_request(&scene->context.redraw);
	scene_settle(scene);
	bool is_reserved = menu_role != MENU_KEY && send_if_reserved(scene, name);
	bool is_for_menu = menu_role == MENU_KEY || menu_is_on_show(scene->menu);

	if (!is_reserved && is_for_menu)
		menu_press(scene->menu, menu_role, name);
	if (is_reserved || is_for_menu)
		turns_note_key(&scene->turns);
	else
		press_server_key(scene, name);
}
