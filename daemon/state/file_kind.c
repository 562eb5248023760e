#include "state/file_kind.h"

#include "state/ageing.h"
#include "state/values_file.h"

static struct file_changes count_message_changes(const struct hub *hub)
{
	struct file_changes changes = { 0 };

	for (int i = 0; i < hub->scene_count; i++)
		changes.urgent += hub->scenes[i]->context.lasting_changes;
	return changes;
}

static struct file_changes count_value_changes(const struct hub *hub)
{
	struct file_changes changes = { 0 };

	for (int i = 0; i < hub->scene_count; i++) {
		changes.urgent += hub->scenes[i]->pages.lasting_changes;
		changes.minor += hub->scenes[i]->pages.text_changes;
	}
	return changes;
}

static struct state *capture_messages(const struct hub *hub, const struct state_timestamp *now,
				      bool is_at_exit)
{
	return state_capture(hub, now);
}

const struct file_kind file_kinds[SAVED_FILE_COUNT] = {
	[SAVED_MESSAGES] = { "state file", "messages", "StateFile",
			     offsetof(struct config, state_file), "RUNTIME_DIRECTORY",
			     "messages.json", count_message_changes, capture_messages,
			     state_restore, restoration_age },
	[SAVED_VALUES] = { "values file", "values", "ValuesFile",
			   offsetof(struct config, values_file), "STATE_DIRECTORY", "values.json",
			   count_value_changes, values_capture, values_restore, values_age },
};

nanos file_save_due(struct file_changes saved, struct file_changes now, nanos saved_at)
{
	if (now.urgent != saved.urgent)
		return saved_at + URGENT_SAVE_PERIOD;
	return now.minor != saved.minor ? saved_at + MINOR_SAVE_PERIOD : NEVER;
}
