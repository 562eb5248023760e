#include "tests/unit/keys.h"

void send_key(struct key_press press)
{
	const struct display *display = world->hub->displays[0];

	scene_press_key(display->scene, &press, view_backlight(display->view));
}

void hold(const char *name, int repeats)
{
	for (int i = 0; i <= repeats; i++) {
		send_key((struct key_press){ name, ORIGIN_BUTTON, i > 0 });
		world_run(world, i < repeats ? 150 * MS : 400 * MS);
	}
}

void tap(const char *name)
{
	hold(name, 0);
}

bool is_held(void)
{
	return world->hub->scenes[0]->turns.hold;
}

bool light_is_on(void)
{
	world_run(world, 10 * MS);
	return world->hub->displays[0]->picture.backlight;
}

void open_client_menu(const char *server, const char *items)
{
	begin(server, "Size=16x2");
	RUN("hello\nclient_set -name demo\n%s\nmenu_goto \"\"", items);
	events(0);
}

const char *letters_after(const char *keys, nanos pause)
{
	static char letters[32];
	int count = 0;

	for (; *keys; keys++) {
		if (*keys != '.')
			RUN("press %s", *keys == 'D' ? "Down" : "Up");
		world_run(world, pause);
		letters[count++] = world_rows(world)[0];
	}
	letters[count] = '\0';
	return letters;
}
