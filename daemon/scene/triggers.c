#include "scene/triggers.h"

#include "scene/screens/keys.h"

#include <stdlib.h>
#include <string.h>

#define PROMPT_ID "prompt"
#define QUESTION_TIME (5 * SECOND)
#define RESULT_TIME (4 * SECOND)
#define MAX_RESULT_TIME (15 * SECOND)

/* Nobody reads a question and answers it faster than this, but a worn contact may. */
#define MIN_ANSWER_TIME (300 * MILLISECOND)

struct trigger {
	struct map_entry entry; /* in the context's `triggers` */
	struct triggers *triggers;
	struct trigger_setup setup; /* its strings are in `strings` */
	char strings[];
};

static nanos now_of(const struct triggers *triggers)
{
	return context_now(triggers->prompts.context);
}

static void on_prompt_changed(void *context)
{
}

static void on_prompt_removed(void *context, const struct message *message, bool has_expired)
{
	struct triggers *triggers = context;

	triggers->prompter = NULL;
	triggers->is_asking = false;
	turns_set_cover(triggers->prompts.turns, NULL);
}

void triggers_init(struct triggers *triggers, struct turns *turns,
		   const struct screen_source *source)
{
	*triggers = (struct triggers){ 0 };
	messages_init(&triggers->prompts, turns, &triggers->budget,
		      (struct message_callbacks){ source, on_prompt_changed, on_prompt_removed,
						  triggers });
}

struct trigger *trigger_new(struct triggers *triggers, const struct trigger_setup *setup,
			    struct failure *failure)
{
	struct screen_context *context = triggers->prompts.context;
	const char *taker = NULL;

	if (key_has_role(context->settings, setup->key, MENU_KEY))
		taker = "is the MenuKey";
	else if (map_find(&context->triggers, setup->key))
		taker = "runs another command already";
	else if (keys_exclusive_holder(context, setup->key))
		taker = "is reserved by a client";
	if (taker) {
		failure_set(failure, "key \"%s\" %s; choose another, such as a long press",
			    setup->key, taker);
		return NULL;
	}
	struct trigger *trigger =
		alloc_zeroed(sizeof(*trigger) + strlen(setup->key) + strlen(setup->question) + 2);
	char *question = stpcpy(trigger->strings, setup->key) + 1;

	memcpy(question, setup->question, strlen(setup->question));
	trigger->triggers = triggers;
	trigger->setup = *setup;
	trigger->setup.key = trigger->strings;
	trigger->setup.question = question;
	map_add(&context->triggers, &trigger->entry, trigger->setup.key);
	return trigger;
}

void trigger_free(struct trigger *trigger)
{
	if (!trigger)
		return;
	if (trigger->triggers->prompter == trigger)
		triggers_dismiss(trigger->triggers);
	map_remove(&trigger->triggers->prompts.context->triggers, &trigger->entry);
	free(trigger);
}

/* It is hidden, so that it has no turn of its own and keeps no other screen out. */
static void show_prompt(const struct trigger *trigger, const char *text)
{
	struct triggers *triggers = trigger->triggers;
	struct message *message = message_obtain(&triggers->prompts, PROMPT_ID, false);
	struct content content = content_of_text(text);

	content.priority = PRIORITY_HIDDEN;
	message_put(message, 0, &content);
	message_update(message);
	triggers->prompter = trigger;
	triggers->shown_at = now_of(triggers);
	triggers->announcements = triggers->prompts.turns->announcements;
	turns_set_cover(triggers->prompts.turns, message->screen);
}

void trigger_show_result(struct trigger *trigger, const char *text)
{
	if (!trigger->triggers->is_asking)
		show_prompt(trigger, text);
}

/* Returns the trigger that wants this press, or NULL. */
static const struct trigger *find_trigger(const struct triggers *triggers,
					  const struct key_press *press)
{
	const struct trigger *trigger =
		MAP_GET(&triggers->prompts.context->triggers, press->name, struct trigger);

	if (trigger && press->origin != ORIGIN_BUTTON && !trigger->setup.takes_remote_keys)
		return NULL;
	return trigger;
}

static void fire(const struct trigger *trigger)
{
	triggers_dismiss(trigger->triggers);
	trigger->setup.fire(trigger->setup.context, trigger->setup.key);
}

bool triggers_answer(struct triggers *triggers, const struct key_press *press)
{
	if (!triggers->is_asking)
		return false;
	const struct trigger *trigger = find_trigger(triggers, press);

	if (!trigger || trigger != triggers->prompter)
		triggers_dismiss(triggers);
	else if (press->origin == ORIGIN_BUTTON &&
		 (press->may_be_bounce || now_of(triggers) < triggers->confirmable_at))
		triggers->confirmable_at = now_of(triggers) + MIN_ANSWER_TIME;
	else
		fire(trigger);
	return true;
}

bool triggers_press(struct triggers *triggers, const struct key_press *press)
{
	const struct trigger *trigger = find_trigger(triggers, press);

	if (trigger && *trigger->setup.question) {
		show_prompt(trigger, trigger->setup.question);
		triggers->is_asking = true;
		triggers->confirmable_at = now_of(triggers) + MIN_ANSWER_TIME;
	} else if (trigger) {
		fire(trigger);
	}
	return trigger;
}

bool triggers_dismiss(struct triggers *triggers)
{
	bool has_prompt = triggers->prompter;

	messages_clear(&triggers->prompts);
	return has_prompt;
}

/* A result stays until it has been read, but not in the way of a new alert. */
static nanos result_ends_at(const struct triggers *triggers)
{
	const struct turns *turns = triggers->prompts.turns;
	nanos time_to_read = turns->cover->duration * context_tick(triggers->prompts.context);

	if (turns_has_alert_after(turns, triggers->announcements))
		return LONG_AGO;
	return triggers->shown_at + earlier(later(RESULT_TIME, time_to_read), MAX_RESULT_TIME);
}

nanos triggers_expire(struct triggers *triggers)
{
	if (!triggers->prompter)
		return NEVER;
	nanos ends_at =
		triggers->is_asking ? triggers->shown_at + QUESTION_TIME : result_ends_at(triggers);

	if (now_of(triggers) < ends_at)
		return ends_at;
	triggers_dismiss(triggers);
	return NEVER;
}
