/* Carries out `light`, for the command and for the HTTP route. */
#include "commands/request.h"

#include <strings.h>

static bool is_target(const struct request *request, const struct display *display)
{
	if (request->names_display)
		return display == request->display;
	return display->scene == request->display->scene;
}

int request_light(struct request *request, const char *word)
{
	const struct hub *hub = request->hub;
	enum choice choice = 0;
	bool can_switch = false;

	request->field = "light";
	while (backlight_words[choice] && strcasecmp(backlight_words[choice], word) != 0)
		choice++;
	if (!strcasecmp(word, "toggle"))
		choice = view_backlight(request->display->view)->override == CHOICE_OFF
				 ? CHOICE_OPEN
				 : CHOICE_OFF;
	if (!backlight_words[choice])
		return failure_set(&request->failure,
				   "light must be on, off, auto or toggle, not \"%.40s\"", word);
	for (int i = 0; i < hub->display_count; i++)
		can_switch |=
			is_target(request, hub->displays[i]) && hub->displays[i]->config->backlight;
	if (!can_switch && choice == CHOICE_OFF)
		return failure_set(&request->failure,
				   "light cannot be switched on [%.40s]; if it is wired, set "
				   "Backlight=yes, and on GPIO pin_BL",
				   request->display->config->name);
	for (int i = 0; i < hub->display_count; i++)
		if (is_target(request, hub->displays[i]))
			backlight_switch(view_backlight(hub->displays[i]->view), choice,
					 request->expires_at);
	return 0;
}
