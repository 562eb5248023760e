#include "scene/typeset/tile_grid.h"

#include "scene/typeset/tile_parts.h"

#define MAX_GRID_COLUMNS 6

/* A sheet has six tiles at most, unless the glass has so many pixels for each of more. */
#define USUAL_TILES 6
#define PIXELS_PER_TILE 4600
#define MAX_TILES 24

#define LABEL_WEIGHT 0.5f /* how much its size counts, beside that of its text */
#define MAX_EMPTY 0.2f	  /* of the height, before that counts against a grid */

struct row {
	int first, count;
	struct tile_heights heights; /* the greatest of its tiles' */
};

struct tile_grid {
	const struct composer *composer;
	struct value_tile *tiles;
	int count, columns;
	struct tile_design design;
	int row_count;
	struct row rows[MAX_TILES];
};

/* The designs to try, and by how much each is preferred to larger type. */
static const struct {
	enum tile_style style;
	bool plots_trends;
	float merit;
} styles[] = {
	{ TILE_STACKED, false, 1 },
	{ TILE_STACKED, true, 1.08f },
	{ TILE_LINE, false, 0.9f },
	{ TILE_RING, false, 1.75f },
};

/* A value should stand out from its label, where there are sizes enough for that. */
static int least_text_size(const struct composer *composer)
{
	if (composer->is_monochrome)
		return composer->least_size;
	return max_int(composer->least_size,
		       min_int(composer->least_size * 8 / 5, composer->body.height / 4));
}

static int gutter(const struct composer *composer)
{
	return max_int(composer->least_size * 2 / 3, composer->body.width / 22);
}

static int width_of_one_in(const struct tile_grid *grid, int count)
{
	return (grid->composer->body.width - gutter(grid->composer) * (count - 1)) / count;
}

/* A short row keeps to the columns above it, unless its tiles are centred or it has only one. */
static int width_in(const struct tile_grid *grid, const struct row *row)
{
	bool keeps_columns = row > grid->rows && row->count > 1 && row[-1].count == grid->columns &&
			     grid->design.style != TILE_RING;

	return width_of_one_in(grid, keeps_columns ? grid->columns : row->count);
}

/* Whether the tile is whole in a column, with the smallest type. */
static bool fits_a_column(const struct tile_grid *grid, const struct value_tile *tile)
{
	const struct composer *composer = grid->composer;
	float label = tile->label_width * (float)composer->least_size;
	float text = tile->text_width * (float)(tile_is_long(tile) ? composer->least_size * 5 / 4
								   : least_text_size(composer));
	float room = (float)width_of_one_in(grid, grid->columns);

	if (grid->design.style == TILE_LINE)
		return label + text + (float)composer->least_size / 2 <= room;
	return label <= room && text <= room;
}

/* A tile that fits no column has a row to itself. Beside a plot, any other would leave a hole. */
static void form_rows(struct tile_grid *grid)
{
	bool is_open = false;

	grid->row_count = 0;
	for (int i = 0; i < grid->count; i++) {
		bool fits = fits_a_column(grid, &grid->tiles[i]);

		if (!is_open || !fits ||
		    tile_has_plot(&grid->design, &grid->tiles[i]) !=
			    tile_has_plot(&grid->design, &grid->tiles[i - 1]))
			grid->rows[grid->row_count++] = (struct row){ i };
		is_open = ++grid->rows[grid->row_count - 1].count < grid->columns && fits;
	}
}

/* Sets the sizes of the tiles and the heights of the rows. Returns the height that is spare. */
static int measure(struct tile_grid *grid, int size)
{
	struct tile_design *design = &grid->design;
	int spare = grid->composer->body.height;

	tile_design_resize(grid->composer, design, size, grid->tiles, grid->count);
	for (const struct row *row = grid->rows; row < grid->rows + grid->row_count; row++)
		for (int i = row->first; i < row->first + row->count; i++)
			tile_design_fit_label(grid->composer, design, &grid->tiles[i],
					      width_in(grid, row));
	for (struct row *row = grid->rows; row < grid->rows + grid->row_count; row++) {
		row->heights = (struct tile_heights){ 0 };
		for (int i = row->first; i < row->first + row->count; i++)
			if (!tile_measure(grid->composer, design, &grid->tiles[i],
					  width_in(grid, row), &row->heights))
				return -1;
		spare -= tile_height(design, &row->heights) +
			 (row > grid->rows ? design->leading : 0);
	}
	return spare;
}

/* Returns the largest size that fits, or 0. */
static int find_size(struct tile_grid *grid, int least)
{
	const struct composer *composer = grid->composer;
	int too_large = min_int(composer->body.height, composer->body.width) * 2 / 3 + 1;

	if (measure(grid, least) < 0)
		return 0;
	while (too_large - least > 1) {
		int size = (least + too_large) / 2;

		if (measure(grid, composer_size(composer, size)) < 0)
			too_large = size;
		else
			least = size;
	}
	return composer_size(composer, least);
}

/* Rings are worth their smaller type only if most values have one, and they fill the sheet. */
static float merit_of_rings(const struct tile_grid *grid)
{
	struct rectangle body = grid->composer->body;
	int rings = 0, plots = 0;

	for (const struct value_tile *tile = grid->tiles; tile < grid->tiles + grid->count;
	     tile++) {
		rings += tile->chart == CHART_BAR;
		plots += tile->chart == CHART_PLOT;
	}
	float fill = 1.5f * (float)(rings * grid->design.diameter) * (float)grid->design.diameter /
		     (float)(body.width * body.height);

	if (grid->composer->is_monochrome || plots || 2 * rings <= grid->count ||
	    grid->design.size < least_text_size(grid->composer) * 9 / 8)
		return 0;
	return fill < 1 ? (1 + fill) / 2 : 1;
}

/* The harmonic mean, so that one value in small type counts for more than another in large. */
static float score(const struct tile_grid *grid, int spare)
{
	float total = 0, empty = (float)spare / (float)grid->composer->body.height;
	int least = least_text_size(grid->composer);

	for (const struct row *row = grid->rows; row < grid->rows + grid->row_count; row++) {
		for (int i = row->first; i < row->first + row->count; i++) {
			const struct value_tile *tile = &grid->tiles[i];
			float worth = 1 / (1 / (float)tile->text_size +
					   LABEL_WEIGHT / (float)tile->label_size);

			if (tile->text_size < least)
				worth *= (float)tile->text_size / (float)least;
			if (tile->label_width * (float)tile->label_size >
			    (float)tile->label_box.width + 1)
				worth *= 0.5f;
			if (tile_scrolls(grid->composer, tile))
				worth *= 0.5f;
			if (row->count < grid->columns && !tile_is_long(tile) &&
			    !row->heights.has_plot)
				worth *= tile->chart && 2 * row->count >= grid->columns ? 0.8f
											: 0.5f;
			total += 1 / worth;
		}
		/* A plot grows into what is spare. */
		empty = row->heights.has_plot ? 0 : empty;
	}
	if (empty > MAX_EMPTY)
		total *= 1 + empty - MAX_EMPTY;
	return (grid->design.style == TILE_RING ? merit_of_rings(grid) : 1) / total;
}

/* Plots get most of the height that is spare. The rest goes round the rows. */
static void place_rows(struct tile_grid *grid, int spare)
{
	const struct composer *composer = grid->composer;
	int plots = 0, y = composer->body.y;
	bool has_charts = false;

	for (const struct row *row = grid->rows; row < grid->rows + grid->row_count; row++) {
		plots += row->heights.has_plot;
		has_charts |= row->heights.chart > 0;
	}
	int growth = plots ? (spare - min_int(spare / 4, grid->design.leading)) / plots : 0;
	int space = (spare - growth * plots) / (2 * grid->row_count);

	grid->design.is_centred = grid->design.style == TILE_RING || !has_charts;
	for (struct row *row = grid->rows; row < grid->rows + grid->row_count; row++) {
		int width = width_in(grid, row);

		row->heights.chart += row->heights.has_plot ? growth : 0;
		for (int i = 0; i < row->count; i++)
			tile_divide(composer, &grid->design, &row->heights,
				    (struct rectangle){ composer->body.x +
								i * (width + gutter(composer)),
							y + space, width },
				    &grid->tiles[row->first + i]);
		y += tile_height(&grid->design, &row->heights) + grid->design.leading + 2 * space;
	}
}

/* Whether the design differs from a plainer one for any of these tiles. */
static bool is_worth_trying(const struct tile_design *design, const struct value_tile *tiles,
			    int count)
{
	bool has_trend = false, has_range = false, may_wrap = false;

	for (int i = 0; i < count; i++) {
		has_trend |= tiles[i].wanted_chart == CHART_TREND;
		has_range |= tiles[i].has_range;
		may_wrap |= tiles[i].may_wrap && tile_is_long(&tiles[i]);
	}
	return (has_trend || !design->plots_trends) && (has_range || design->style != TILE_RING) &&
	       (may_wrap || !design->wraps_texts);
}

struct choice_of_grid {
	struct tile_design design;
	int columns;
	float score;
};

static void try_columns(struct tile_grid *grid, float merit, int least, struct choice_of_grid *best)
{
	for (grid->columns = 1; grid->columns <= min_int(grid->count, MAX_GRID_COLUMNS);
	     grid->columns++) {
		form_rows(grid);
		int size = find_size(grid, least);
		float worth = size ? merit * score(grid, measure(grid, size)) : 0;

		if (worth > best->score)
			*best = (struct choice_of_grid){ grid->design, grid->columns, worth };
	}
}

bool tile_grid_arrange(const struct composer *composer, struct value_tile *tiles, int count)
{
	struct tile_grid grid = { composer, tiles, count };
	struct choice_of_grid best = {
		{ TILE_LINE, .is_cramped = true, .size = composer->least_size }, 1
	};
	int most = clamp_int(composer->body.width * composer->body.height / PIXELS_PER_TILE,
			     USUAL_TILES, MAX_TILES);
	int least = count <= 2 ? composer->least_size : least_text_size(composer);

	for (int i = 0; i < COUNT(styles) && count <= most; i++) {
		for (int wraps = 0; wraps < 2; wraps++) {
			grid.design = (struct tile_design){ styles[i].style, styles[i].plots_trends,
							    wraps };
			if (is_worth_trying(&grid.design, tiles, count))
				try_columns(&grid, styles[i].merit, least, &best);
		}
	}
	if (!best.score && count > 1)
		return false;
	grid.design = best.design;
	grid.columns = best.columns;
	form_rows(&grid);
	place_rows(&grid, max_int(0, measure(&grid, best.design.size)));
	return true;
}
