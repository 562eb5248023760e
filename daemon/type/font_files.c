/* A table takes the place of fontconfig, whose caches and parser would cost more than the fonts. */
#include "type/font_files.h"

#include <dirent.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_DATA_FOLDERS "/usr/local/share:/usr/share"
#define MAX_FOLDER_DEPTH 4

#define ANY 0, UINT32_MAX
#define NOTO(script, first, last) \
	{ \
		"NotoSans" script "-Regular", FONT_FALLBACK, first, last, "fonts-noto-core" \
	}
#define EAST_ASIAN 0x2e80, 0xffef

const struct known_font known_fonts[] = {
	{ "Inter-Medium", FONT_REGULAR, ANY, "fonts-inter" },
	{ "DejaVuSans", FONT_REGULAR, ANY },
	{ "Inter-Bold", FONT_BOLD, ANY },
	{ "DejaVuSans-Bold", FONT_BOLD, ANY },
	{ "DejaVuSansMono-Bold", FONT_FIXED, ANY },
	{ "LiberationMono-Bold", FONT_FIXED, ANY },

	NOTO("Hebrew", 0x0590, 0x05ff),
	NOTO("Arabic", 0x0600, 0x08ff),
	NOTO("Devanagari", 0x0900, 0x097f),
	NOTO("Bengali", 0x0980, 0x09ff),
	NOTO("Gurmukhi", 0x0a00, 0x0a7f),
	NOTO("Gujarati", 0x0a80, 0x0aff),
	NOTO("Oriya", 0x0b00, 0x0b7f),
	NOTO("Tamil", 0x0b80, 0x0bff),
	NOTO("Telugu", 0x0c00, 0x0c7f),
	NOTO("Kannada", 0x0c80, 0x0cff),
	NOTO("Malayalam", 0x0d00, 0x0d7f),
	NOTO("Sinhala", 0x0d80, 0x0dff),
	NOTO("Thai", 0x0e00, 0x0e7f),
	{ "Loma", FONT_FALLBACK, 0x0e00, 0x0e7f },
	{ "Garuda", FONT_FALLBACK, 0x0e00, 0x0e7f },
	{ "Waree", FONT_FALLBACK, 0x0e00, 0x0e7f },
	NOTO("Lao", 0x0e80, 0x0eff),
	NOTO("Myanmar", 0x1000, 0x109f),
	NOTO("Ethiopic", 0x1200, 0x139f),
	NOTO("Khmer", 0x1780, 0x17ff),

	{ "NotoSansCJK-Regular", FONT_FALLBACK, 0x2e80, 0x3ffff },
	{ "SourceHanSans-Regular", FONT_FALLBACK, 0x2e80, 0x3ffff },
	{ "wqy-microhei", FONT_FALLBACK, EAST_ASIAN, "fonts-wqy-microhei" },
	{ "wqy-zenhei", FONT_FALLBACK, EAST_ASIAN },
	{ "DroidSansFallbackFull", FONT_FALLBACK, EAST_ASIAN },
	{ "NanumGothic", FONT_FALLBACK, EAST_ASIAN },
	{ "UnDotum", FONT_FALLBACK, EAST_ASIAN },
	{ "ipagp", FONT_FALLBACK, EAST_ASIAN },
	{ "ipaexg", FONT_FALLBACK, EAST_ASIAN },
	{ "VL-PGothic-Regular", FONT_FALLBACK, EAST_ASIAN },
	{ "TakaoPGothic", FONT_FALLBACK, EAST_ASIAN },
	{ "uming", FONT_FALLBACK, EAST_ASIAN },

	{ "DejaVuSans", FONT_FALLBACK, ANY, "fonts-dejavu-core" },
	{ "Inter-Medium", FONT_FALLBACK, 0, 0x2dff },
	{ "NotoSans-Regular", FONT_FALLBACK, 0, 0x2dff },
	{ "LiberationSans-Regular", FONT_FALLBACK, 0, 0x2dff },
	{ "FreeSans", FONT_FALLBACK, 0, 0x2dff },
	{ "FreeSerif", FONT_FALLBACK, 0, 0x2dff },
	{ "unifont", FONT_FALLBACK, ANY },
};

static void note_file(const char *path, const char *name, char **paths)
{
	size_t length = strcspn(name, ".");

	for (int i = 0; i < KNOWN_FONT_COUNT; i++)
		if (!paths[i] && !strncmp(known_fonts[i].name, name, length) &&
		    !known_fonts[i].name[length])
			paths[i] = alloc_string(path);
}

/* path has PATH_MAX bytes, and is changed beyond its present length. */
static void search_folder(char *path, int depth, char **paths)
{
	DIR *folder = opendir(path);
	size_t length = strlen(path);

	if (!folder)
		return;
	for (const struct dirent *entry; (entry = readdir(folder));) {
		snprintf(path + length, PATH_MAX - length, "/%s", entry->d_name);
		if (!fnmatch("*.[ot]t[cf]", entry->d_name, 0))
			note_file(path, entry->d_name, paths);
		else if (*entry->d_name != '.' && entry->d_type != DT_REG && depth)
			search_folder(path, depth - 1, paths);
	}
	closedir(folder);
}

void font_files_find(char *paths[KNOWN_FONT_COUNT])
{
	const char *folders = getenv("XDG_DATA_DIRS");
	char path[PATH_MAX];

	if (!folders || !*folders)
		folders = DEFAULT_DATA_FOLDERS;
	for (size_t length; *folders; folders += length + (folders[length] == ':')) {
		length = strcspn(folders, ":");
		snprintf(path, sizeof(path), "%.*s/fonts", (int)length, folders);
		search_folder(path, MAX_FOLDER_DEPTH, paths);
	}
}
