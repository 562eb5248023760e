/*
 * A trigger tells a program, such as `lcdctl on`, when its key is pressed, if need be after a
 * question. The question, and what the program has to say afterwards, are a *prompt*: a message
 * that covers all screens for some seconds. It is kept apart from the scene's messages, so that no
 * other client can replace or hide it, and it is never saved.
 */
#ifndef SCENE_TRIGGERS_H
#define SCENE_TRIGGERS_H

#include "scene/messages/message.h"
#include "scene/screens/key_press.h"

struct trigger;

struct trigger_setup {
	const char *key;
	const char *question; /* empty if the key needs no confirmation */
	bool takes_remote_keys;

	/* Must not call back into the scene. */
	void (*fire)(void *context, const char *key);
	void *context;
};

/* All the triggers of one scene, and its prompt. */
struct triggers {
	struct messages prompts; /* one at most */
	struct budget budget;	 /* for `prompts`, which charge it nothing */

	const struct trigger *prompter; /* whose prompt shows, or NULL */
	bool is_asking;
	nanos shown_at;
	nanos confirmable_at;	/* a button's press before this is no answer */
	uint64_t announcements; /* those of the turns, when the prompt came */
};

/* Borrows turns and source, which must outlive triggers. Free every trigger before it goes. */
void triggers_init(struct triggers *triggers, struct turns *turns,
		   const struct screen_source *source);

/*
 * Copies *setup and its strings, and borrows its context until trigger_free(). Returns NULL and
 * sets failure if the key is taken.
 */
struct trigger *trigger_new(struct triggers *triggers, const struct trigger_setup *setup,
			    struct failure *failure);

/* Cancels its question, if that is open. Accepts NULL. */
void trigger_free(struct trigger *trigger);

/* Shows a copy of text as the prompt, unless a question is open. */
void trigger_show_result(struct trigger *trigger, const char *text);

/* These return whether they have taken the key. None of them is for a repeat. */

/* If a question is open, the key confirms or cancels it. */
bool triggers_answer(struct triggers *triggers, const struct key_press *press);

/* If a trigger wants the key, asks its question or fires it. */
bool triggers_press(struct triggers *triggers, const struct key_press *press);

/* Removes the prompt, if there is one. */
bool triggers_dismiss(struct triggers *triggers);

/* Removes a prompt that has had its time. Returns when to call again, or NEVER. */
nanos triggers_expire(struct triggers *triggers);

#endif
