#include "scene/pages/series.h"

#include <math.h>

struct series {
	nanos slot_length;
	int64_t newest; /* the number of the last slot that has been written */
	float held;	/* the level on show, which the slots after that one have */
	double sum;	/* of the reports in the newest slot */
	int reports;
	float slots[SERIES_SLOTS]; /* a ring, by number */
};

/* Slots are numbered from LONG_AGO, as a restored time may be before the clock's zero. */
static int64_t slot_at(const struct series *series, nanos time)
{
	return (time - LONG_AGO) / series->slot_length;
}

struct series *series_new(nanos length, nanos now)
{
	struct series *series = alloc_zeroed(sizeof(*series));

	series->slot_length = later(length / SERIES_SLOTS, MILLISECOND);
	series->newest = slot_at(series, now);
	series->held = NAN;
	for (int i = 0; i < SERIES_SLOTS; i++)
		series->slots[i] = NAN;
	return series;
}

size_t series_size(void)
{
	return sizeof(struct series);
}

void series_add(struct series *series, double level, nanos now)
{
	int64_t slot = slot_at(series, now);

	if (slot > series->newest) {
		for (int64_t passed = later(series->newest + 1, slot - SERIES_SLOTS + 1);
		     passed <= slot; passed++)
			series->slots[passed % SERIES_SLOTS] = series->held;
		series->newest = slot;
		series->sum = series->reports = 0;
	}
	series->held = fabs(level) < 1e38 ? (float)level : NAN;
	if (isnan(series->held))
		return;
	series->sum += level;
	series->slots[series->newest % SERIES_SLOTS] = (float)(series->sum / ++series->reports);
}

static double level_in(const struct series *series, int64_t slot)
{
	if (slot > series->newest)
		return series->held;
	return slot > series->newest - SERIES_SLOTS ? series->slots[slot % SERIES_SLOTS] : NAN;
}

/* Columns are numbered as slots are, so that a plot moves by whole columns. */
static int64_t first_slot_of(int64_t column, int count)
{
	return (column * SERIES_SLOTS + count - 1) / count;
}

nanos series_columns(const struct series *series, nanos now, int count, double *levels)
{
	int64_t last_slot = slot_at(series, now), last_column = last_slot * count / SERIES_SLOTS;
	int64_t slot = first_slot_of(last_column - count + 1, count), end = slot;

	for (int i = 0; i < count; i++) {
		double sum = 0;
		int known = 0;

		end = first_slot_of(last_column - count + 2 + i, count);
		for (; slot < end && slot <= last_slot; slot++) {
			double level = level_in(series, slot);

			sum += isnan(level) ? 0 : level;
			known += !isnan(level);
		}
		levels[i] = known ? sum / known : NAN;
	}
	return end * series->slot_length + LONG_AGO;
}

void series_restore(struct series *series, const double *levels, nanos at)
{
	series->newest = slot_at(series, at);
	series->held = NAN;
	series->sum = series->reports = 0;
	for (int i = 0; i < SERIES_SLOTS; i++)
		series->slots[(series->newest + 1 + i) % SERIES_SLOTS] =
			fabs(levels[i]) < 1e38 ? (float)levels[i] : NAN;
}

void series_age(struct series *series, nanos time, nanos now)
{
	double levels[SERIES_SLOTS], held = series->held;

	series_columns(series, now, SERIES_SLOTS, levels);
	series_restore(series, levels, now - later(time, 0));
	series_add(series, held, now);
}
