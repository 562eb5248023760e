/*
 * Fits a frame to an HD44780. Each cell gets the ROM's own character or a look-alike if there is
 * one, or else one of the eight glyph slots, or else the most similar character or glyph that is
 * available. A Cyrillic or Greek word that cannot have all its letters is spelt by sound instead.
 */
#include "panel/hd44780/hd44780.h"
#include "render/font.h"
#include "render/transliterate.h"

#include <assert.h>
#include <string.h>
#include <utf8proc.h>

/* One distinct picture that needs a glyph slot. */
struct glyph_request {
	struct tile tile;
	enum role role;
	bool legible_without; /* an accented letter, which is readable without its accent */
	bool granted;
};

/* The cells of one controller. */
struct chip_cells {
	const struct fit *fit;
	struct cell cells[CELLS_PER_CHIP]; /* a copy, in which words may be transliterated */
	struct tile *tiles;
	int count, columns;
	struct glyph_request requests[CELLS_PER_CHIP];
	int request_count;
};

static struct tile drawn_tile(const struct fit *fit, dots picture, uint32_t code)
{
	if (!fit->last_line)
		picture &= ~dots_in_row(0xff, CELL_HEIGHT - 1);
	return (struct tile){ picture, TILE_DRAWN, font_reads_as(code) };
}

static struct tile rom_tile(uint32_t code, int rom)
{
	uint32_t alias = font_alias(code), reads_as = alias;

	if (alias != code && alias > '~')
		reads_as = font_reads_as(code);
	return (struct tile){ font_draw_nearest(code, GLYPH_WIDTH), rom, reads_as };
}

static struct tile plain_tile(const struct fit *fit, char plain)
{
	/* Some ROMs lack these ASCII characters. Each has its replacement at the same index. */
	static const char missing[] = "\\~$@[]^_`{|}", replacements[] = "/-Sa()'.'(!)";
	const char *found = strchr(missing, plain);

	if (found && rom_find(fit->rom, (uint32_t)plain) < 0)
		plain = replacements[found - missing];
	return rom_tile((uint32_t)plain, rom_find(fit->rom, (uint32_t)plain));
}

static struct tile best_tile(const struct fit *fit, const struct cell *cell)
{
	int rom = rom_code_of_byte(fit->rom, cell->byte);
	dots picture = cell->picture;

	if (rom < 0 && !cell->drawn)
		rom = rom_find(fit->rom, cell->code);
	if (rom >= 0)
		return rom_tile(cell->code, rom);
	if (cell->drawn || font_draw(cell->code, GLYPH_WIDTH, &picture))
		return drawn_tile(fit, picture, cell->code);
	return plain_tile(fit, font_ascii_fallback(cell->code));
}

static struct glyph_request *find_request(struct chip_cells *chip, dots picture)
{
	for (int i = 0; i < chip->request_count; i++)
		if (chip->requests[i].tile.picture == picture)
			return &chip->requests[i];
	return NULL;
}

/* A Greek letter on its own is likely to be a symbol, whose capital means something else. */
static bool may_be_a_capital(const struct chip_cells *chip, int i)
{
	const struct cell *cell = &chip->cells[i];
	enum script script = transliterate_script(cell);
	int x = i % chip->columns;

	if (script != SCRIPT_GREEK)
		return script == SCRIPT_CYRILLIC;
	return (x > 0 && transliterate_script(cell - 1)) ||
	       (x + 1 < chip->columns && transliterate_script(cell + 1));
}

static void use_capital_from_rom(struct chip_cells *chip, int i)
{
	uint32_t capital = (uint32_t)utf8proc_toupper((int32_t)chip->cells[i].code);
	int rom = rom_find(chip->fit->rom, capital);

	if (rom >= 0)
		chip->tiles[i] = rom_tile(capital, rom);
}

static void collect_requests(struct chip_cells *chip)
{
	chip->request_count = 0;
	for (int i = 0; i < chip->count; i++) {
		const struct cell *cell = &chip->cells[i];

		chip->tiles[i] = best_tile(chip->fit, cell);
		if (chip->tiles[i].rom == TILE_DRAWN && may_be_a_capital(chip, i))
			use_capital_from_rom(chip, i);
		if (chip->tiles[i].rom != TILE_DRAWN)
			continue;
		struct glyph_request *request = find_request(chip, chip->tiles[i].picture);

		if (!request)
			chip->requests[chip->request_count++] =
				(struct glyph_request){ chip->tiles[i], cell->role,
							cell->code >= 0xc0 && cell->code < 0x250,
							false };
		else if (cell->role < request->role)
			request->role = cell->role;
	}
}

/*
 * Ranks a request within its role, lowest first: glyphs that had a slot in the previous frame, then
 * those that have no good substitute, then the rest.
 */
static int precedence(const struct glyph_request *request, const struct glyph_history *before)
{
	for (int i = 0; i < before->count; i++)
		if (before->granted[i] == request->tile.picture)
			return 0;
	return request->legible_without ? 2 : 1;
}

/* Hands out the slots in order of role. wanted has the most glyphs that each role could need. */
static void grant_slots(struct chip_cells *chip, struct glyph_history *history, const int *wanted)
{
	const struct glyph_history before = *history;
	int taken = 0;

	history->count = 0;
	for (int role = 0; role < ROLE_COUNT; role++) {
		int granted = 0;

		for (int rank = 0; rank < 3; rank++) {
			for (struct glyph_request *request = chip->requests;
			     request < chip->requests + chip->request_count; request++) {
				if ((int)request->role != role || taken + granted >= GLYPH_SLOTS ||
				    precedence(request, &before) != rank)
					continue;
				request->granted = true;
				history->granted[history->count++] = request->tile.picture;
				granted++;
			}
		}
		/*
		 * A bar needs a glyph at some lengths and none at others. So each role keeps as
		 * many slots as it has used at most, up to what it wants. Otherwise the roles below
		 * it would gain and lose a slot as the bar moves, and flicker.
		 */
		history->reserved[role] =
			min_int(max_int(before.reserved[role], granted), wanted[role]);
		taken += max_int(granted, history->reserved[role]);
	}
}

static int distance(dots a, dots b)
{
	return __builtin_popcountll(a ^ b);
}

/*
 * The substitute for a piece of a bar or picture: whichever is closest among a blank, a full block,
 * and the granted glyphs of the same role.
 */
static struct tile nearest_tile(struct chip_cells *chip, const struct cell *cell)
{
	struct tile block = best_tile(chip->fit, &(struct cell){ .code = FULL_BLOCK });
	const struct glyph_request *drawn_block = find_request(chip, block.picture);
	struct tile best = plain_tile(chip->fit, ' ');

	if (block.rom == TILE_DRAWN && !(drawn_block && drawn_block->granted))
		block = plain_tile(chip->fit, '#');
	if (distance(block.picture, cell->picture) < distance(best.picture, cell->picture))
		best = block;
	for (const struct glyph_request *request = chip->requests;
	     request < chip->requests + chip->request_count; request++)
		if (request->granted && request->role == cell->role &&
		    distance(request->tile.picture, cell->picture) <
			    distance(best.picture, cell->picture))
			best = request->tile;
	return best;
}

static struct tile substitute(struct chip_cells *chip, const struct cell *cell)
{
	if (cell->plain)
		return plain_tile(chip->fit, cell->plain);
	if (!cell->drawn)
		return plain_tile(chip->fit, font_ascii_fallback(cell->code));
	return cell->role == ROLE_ICON ? plain_tile(chip->fit, '*') : nearest_tile(chip, cell);
}

static bool lacks_slot(struct chip_cells *chip, int i)
{
	return chip->tiles[i].rom == TILE_DRAWN &&
	       !find_request(chip, chip->tiles[i].picture)->granted;
}

/* Transliterates the first word that lacks a slot, which may free slots for the words after it. */
static bool transliterate_a_word(struct chip_cells *chip)
{
	for (int i = 0; i < chip->count; i++) {
		if (lacks_slot(chip, i) && transliterate_script(&chip->cells[i])) {
			int x = i % chip->columns;

			transliterate_word(&chip->cells[i - x], chip->columns, x);
			return true;
		}
	}
	return false;
}

static void fit_chip(struct chip_cells *chip, struct glyph_history *history, const int *wanted)
{
	const struct glyph_history before = *history;

	do {
		*history = before;
		collect_requests(chip);
		grant_slots(chip, history, wanted);
	} while (transliterate_a_word(chip));
	for (int i = 0; i < chip->count; i++)
		if (lacks_slot(chip, i))
			chip->tiles[i] = substitute(chip, &chip->cells[i]);
}

void hd44780_fit(struct fit *fit, const struct panel_spec *spec, const struct frame *frame,
		 struct tile *tiles)
{
	const int first_cells[] = { 0, hd44780_settings(spec)->top_rows * spec->columns,
				    spec->rows * spec->columns };

	for (int index = 0; index < 2; index++) {
		struct chip_cells chip = { .fit = fit,
					   .columns = spec->columns,
					   .tiles = tiles + first_cells[index],
					   .count = first_cells[index + 1] - first_cells[index] };

		assert(chip.count <= CELLS_PER_CHIP);
		memcpy(chip.cells, frame->cells + first_cells[index],
		       (size_t)chip.count * sizeof(chip.cells[0]));
		fit_chip(&chip, &fit->history[index], frame->glyphs_wanted);
	}
}
