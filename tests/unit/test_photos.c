/* Pictures in colour: their text, their scaling, their limits and the state file. */
#include "hub/upload.h"
#include "proto/pixel_text.h"
#include "tests/unit/unit.h"

#define TFT(size) "Controller=framebuffer\nSize=" size
#define FLAG "photo_new 2 2\nphoto_add ff0000*2 0000FF 80008000\n"

static const struct state_timestamp now = { "boot", 100 * SECOND, 5000 * SECOND };

static const struct pixmap *photo_of(const char *id)
{
	return message_find(&world->hub->scenes[0]->messages, id)->parts[0]->photo;
}

START_TEST(pixels_come_back_from_their_text)
{
	static uint32_t pixels[20000], decoded[COUNT(pixels)];
	uint64_t seed = 1;
	char text[PIXEL_TEXT_SIZE];

	for (int i = 0; i < COUNT(pixels); i++) {
		uint8_t rgba[4];

		for (int channel = 0; channel < 4; channel++)
			rgba[channel] = (uint8_t)min_int(255, random_below(&seed, 400));
		pixels[i] = i % 2000 > 1400 || i % 7 == 1 ? pixels[i - 1] : pixel_of_rgba(rgba);
	}
	for (size_t done = 0, filled = 0; done < COUNT(pixels);) {
		done += pixel_text_encode(pixels + done, COUNT(pixels) - done, text);
		ck_assert(pixel_text_decode(text, decoded, COUNT(decoded), &filled));
		ck_assert_uint_eq(filled, done);
	}
	ck_assert_mem_eq(decoded, pixels, sizeof(pixels));
}
END_TEST

static const char *const bad_pixels[] = { "ff000",
					  "ff00000",
					  "80810000",
					  "red",
					  "ff0000*0",
					  "ff0000*",
					  "ff0000*-1",
					  "ff0000*256",
					  "ff0000*2x",
					  "ff0000,ff0000",
					  "ff0000*255 000000*46" };

START_TEST(bad_pixels_are_refused_and_the_photo_goes_on)
{
	begin("", TFT("96x64"));
	RUN("photo_new 20 15");
	ASSERT_REFUSED("at most 300 more", "photo_add %s", bad_pixels[_i]);
	ASSERT_REFUSED("lacks 300 pixels", "show -image photo");
	RUN("photo_add 00ff00*255  00ff00*45 ");
	ASSERT_REFUSED("no row or text", "show -image photo text");
	RUN("show -image photo");
	ck_assert_uint_eq(photo_pixels(photo_of("main"))[0], 0xff00ff00);
	ASSERT_REFUSED("photo_new first", "photo_add 00ff00");
	ASSERT_REFUSED("photo_new first", "show -image photo");
}
END_TEST

static const struct {
	const char *display, *source, *size;
} sizes[] = {
	{ TFT("240x135"), "4000 3000", "180,\"height\":135" },
	{ TFT("240x135"), "16 20", "16,\"height\":20" },
	{ TFT("240x135"), "1000000 1", "240,\"height\":1" },
	{ TFT("240x135\nMargin=35,0,0,0"), "500 500", "100,\"height\":100" },
	{ TFT("240x240\nMargin=round"), "500 500", "169,\"height\":169" },
	{ TFT("240x240\nMargin=round"), "800 600", "192,\"height\":144" },
	{ TFT("2560x1440"), "3840 2160", "1920,\"height\":1080" },
	{ TFT("240x240\nColor=no"), "500 500", "0,\"height\":0" },
	{ "", "500 500", "0,\"height\":0" },
};

START_TEST(a_photo_is_kept_at_the_size_that_the_glass_shows)
{
	begin("", sizes[_i].display);
	ASSERT_CONTAINS(world_send(world, 0, "photo_new %s", sizes[_i].source), sizes[_i].size);
}
END_TEST

START_TEST(scaling_is_smooth_and_keeps_flat_colours)
{
	struct pixmap *photo = photo_new((struct extent){ 12, 12 });

	for (int i = 0; i < 144; i++)
		photo_pixels(photo)[i] = i / 12 < 6 ? 0xff123456 : i % 2 ? 0xfffefefe : 0;
	ck_assert_uint_eq(photo_pixel(photo, (struct extent){ 4, 4 }, 3, 0), 0xff123456);
	ck_assert_uint_eq(photo_pixel(photo, (struct extent){ 50, 50 }, 49, 1), 0xff123456);
	ck_assert_uint_eq(photo_pixel(photo, (struct extent){ 24, 24 }, 1, 23), 0x3f3f3f3f);
	ck_assert_double_eq_tol(photo_pixel(photo, (struct extent){ 6, 6 }, 5, 5) & 0xff, 127, 3);
	ck_assert_uint_eq(photo_blend(0x0000ff, 0x80800000), 0x80007e);
	pixmap_unref(photo);
}
END_TEST

/* Returns the reply to `show`. */
static const char *show_full_hd(const char *id)
{
	RUN("photo_new 1920 1080");
	world->peers[0].session.upload->filled = (size_t)1920 * 1080;
	return world_send(world, 0, "show -id %s -image photo", id);
}

START_TEST(photos_share_a_budget_and_one_can_always_be_replaced)
{
	begin("", TFT("1920x1080"));
	ck_assert_str_eq(show_full_hd("a"), "success\n");
	ck_assert_str_eq(show_full_hd("b"), "success\n");
	ASSERT_CONTAINS(show_full_hd("c"), "limit 16 MiB");
	ck_assert_str_eq(show_full_hd("a"), "success\n");
	RUN("show -id b text");
	ck_assert_str_eq(show_full_hd("c"), "success\n");
	ck_assert_uint_eq(world->hub->budgets.uploads.used, 0);
}
END_TEST

START_TEST(a_sender_that_stalls_gives_way)
{
	begin("", TFT("1920x1080"));
	world_send(world, 1, "photo_new 1920 1080");
	world_send(world, 2, "photo_new 1920 1080");
	ASSERT_REFUSED("try again in 5 s", "photo_new 800 480");
	world_run(world, UPLOAD_SECONDS * SECOND);
	RUN("photo_new 800 480");
	ASSERT_CONTAINS(world_send(world, 1, "photo_add 000000"), "send it again");
	ck_assert_str_eq(world_send(world, 2, "photo_add 000000"), "success\n");
	world_reconnect(world, 2);
	ck_assert_uint_eq(world->hub->budgets.uploads.used, (size_t)800 * 480 * 4);
}
END_TEST

START_TEST(photos_survive_a_restart_even_on_a_panel_without_colours)
{
	begin("", TFT("96x64"));
	RUN("show -id text text\nphoto_new 64 64");
	for (int i = 0; i < 64 * 64; i++)
		RUN("photo_add %06x", i * 4001);
	RUN("show -id noise -ttl 60 -image photo\n" FLAG "show -id flag -image photo");
	struct pixmap *noise = pixmap_ref((struct pixmap *)photo_of("noise"));

	restart("", "");
	world_run(world, 20 * SECOND);
	restart("", TFT("96x64"));
	ck_assert_str_eq(list_messages("id text"), "text text|noise (image)|flag (image)|");
	ck_assert(pixmap_equal(photo_of("noise"), noise));
	ck_assert_uint_eq(photo_pixels(photo_of("flag"))[3], 0x80008000);
	pixmap_unref(noise);
}
END_TEST

START_TEST(another_photo_is_saved_and_a_file_without_any_keeps_its_format)
{
	const char *const changes[] = { FLAG "show -image photo",
					"photo_new 2 2\nphoto_add 000000*4\nshow -image photo",
					"show -image 1x1:80" };
	uint64_t digest = 0;

	begin("", TFT("96x64"));
	for (int i = 0; i < COUNT(changes); i++) {
		RUN("%s", changes[i]);
		struct state *state = state_capture(world->hub, &now);

		ck_assert_int_eq(state->format, i < 2 ? 5 : 3);
		ck_assert_uint_ne(state_digest(state), digest);
		digest = state_digest(state);
		state_free(state);
	}
}
END_TEST

#define PIECE(width, pixels) "{'width':" #width ",'height':2,'pixels':'" pixels "'}"

/* The first is whole. */
static const struct {
	const char *part, *photos;
} files[] = {
	{ "'row':0,'gauge':'image','photo':1", PIECE(2, "ff0000") "," PIECE(2, "0000ff*3") },
	{ "'row':0,'gauge':'image','photo':2", PIECE(2, "ff0000*4") },
	{ "'row':1,'gauge':'image','photo':1", PIECE(2, "ff0000*4") },
	{ "'row':0,'gauge':'none','photo':1", PIECE(2, "ff0000*4") },
	{ "'row':0,'gauge':'image','photo':1", PIECE(2, "ff0000*3") },
	{ "'row':0,'gauge':'image','photo':1", PIECE(2, "ff0000*5") },
	{ "'row':0,'gauge':'image','photo':1", PIECE(0, "") },
	{ "'row':0,'gauge':'image','photo':1", "{'width':30000,'height':30000,'pixels':''}" },
	{ "'row':0,'gauge':'image','photo':1", "null" },
};

START_TEST(a_file_with_a_damaged_photo_is_not_restored)
{
	const char *file =
		json_body("{'format':5,'boot_id':'boot','uptime':100,'messages':[{'display':'"
			  "hd44780','id':'a',"
			  "'cleared_rows':0,'parts':[{%s,'text':'','samples':[]}]}],'photos':[%s]}",
			  files[_i].part, files[_i].photos);
	struct failure failure;

	begin("", TFT("96x64"));
	ck_assert_int_eq(world_restore(world, file, strlen(file), &now, &failure), _i ? -1 : 0);
	ck_assert_str_eq(list_messages("id"), _i ? "" : "a|");
}
END_TEST

void add_photo_tests(TCase *tests)
{
	tcase_add_test(tests, pixels_come_back_from_their_text);
	tcase_add_loop_test(tests, bad_pixels_are_refused_and_the_photo_goes_on, 0,
			    COUNT(bad_pixels));
	tcase_add_loop_test(tests, a_photo_is_kept_at_the_size_that_the_glass_shows, 0,
			    COUNT(sizes));
	tcase_add_test(tests, scaling_is_smooth_and_keeps_flat_colours);
	tcase_add_test(tests, photos_share_a_budget_and_one_can_always_be_replaced);
	tcase_add_test(tests, a_sender_that_stalls_gives_way);
	tcase_add_test(tests, photos_survive_a_restart_even_on_a_panel_without_colours);
	tcase_add_test(tests, another_photo_is_saved_and_a_file_without_any_keeps_its_format);
	tcase_add_loop_test(tests, a_file_with_a_damaged_photo_is_not_restored, 0, COUNT(files));
}
