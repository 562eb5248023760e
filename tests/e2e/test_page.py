"""The live view in a real browser: what it shows, and what its controls do."""
from harness import SIM, free_port, main, needs, until
from page_case import EMERGENCY, WARNINGS, PageCase

DARK_DOTS = """(() => {
    const canvas = document.querySelector('canvas');
    const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
    return pixels.filter((value, i) => i % 4 == 1 && value < 60).length / (pixels.length / 4);
})()"""

BUTTON_TOPS = "[...document.querySelectorAll('main button')].map(button => button.getBoundingClientRect().top)"
VALUE_TOPS = "[...document.querySelectorAll('.value')].map(value => value.getBoundingClientRect().top)"
CUT_VALUES = "[...document.querySelectorAll('.value')].filter(value => value.scrollWidth > value.clientWidth)"

# Taps where a button is now, at the moment when its list has changed. WebDriver could not be that punctual.
TAP_AFTER_A_CHANGE = """((button, {x, y} = button.getBoundingClientRect()) => {
    const tap = {clientX: x + 20, clientY: y + 20, bubbles: true, cancelable: true, detail: 1};
    new MutationObserver((_, observer) => {
        const hit = window.hit = document.elementFromPoint(tap.clientX, tap.clientY);
        for (const type of ['pointerdown', 'pointerup', 'click']) hit.dispatchEvent(new PointerEvent(type, tap));
        observer.disconnect();
    }).observe(button.closest('ul'), {childList: true});
})(document.querySelector(arguments[0]))"""

CLOCK_AHEAD = """{
    const RealDate = Date, now = () => RealDate.now() + 3 * 3600e3;
    Date = class extends RealDate {
        constructor(...parts) { super(...parts.length ? parts : [now()]); }
        static now() { return now(); }
    };
}"""


def button(label):
    return f"[aria-label='{label}']"


def ids(daemon):
    return sorted(message["id"] for message in daemon.status()["messages"])


@needs("chromium", "chromedriver")
class Contents(PageCase):
    def test_the_page_works_at_phone_size_and_escapes_markup(self):
        daemon, browser = self.serve(), self.open(320)
        self.assertEqual(browser.evaluate(DARK_DOTS), 0)

        attack = "<script>window.ran=1</script><img src=x onerror=window.ran=1>"
        browser.type("#text", attack)
        browser.click("#compose button")
        browser.await_text("#messages", attack)
        browser.await_text(".rows", "<script>")
        daemon.connect().hello().do(f"client_set -name {{{attack}}}", "screen_add <b>", "screen_set <b> -priority hidden")
        browser.await_text("#screens", attack)
        until(lambda: browser.evaluate(DARK_DOTS) > 0.05)
        self.assertEqual(browser.evaluate("[...document.querySelectorAll('input, select')].filter(f => !f.labels.length)"), [])

        browser.click("#messages button")
        browser.await_text("#messages", "None")
        browser.click(".light option:last-child")
        until(lambda: daemon.status()["displays"][0]["light"] == "off")
        daemon.tell(f"show -id <i>{'d' * 120} -severity warning {attack}")
        browser.await_text("#alerts", attack)
        browser.await_text("#history", attack + "began ")
        self.assertEqual(browser.evaluate("[window.ran, document.querySelectorAll('img, i, #screens b').length]"), [None, 0])
        self.assertLessEqual(browser.evaluate("document.documentElement.scrollWidth"), 320)
        daemon.tell("ack")
        until(lambda: daemon.tell("press Enter") or daemon.status()["displays"][0]["hold"])
        browser.await_text(".display h2", "on Hold")
        browser.click("[data-key=Escape]")
        browser.await_text(".rows", "LCDproc Menu")

    def test_the_worst_alert_is_the_first_thing_seen(self):
        daemon = self.serve()
        daemon.connect().do("show Backup done", *WARNINGS[:4], "show -id plain -priority alert Doorbell", *WARNINGS[4:])
        browser = self.open()
        daemon.connect().do(EMERGENCY, "show -id late -severity warning Fan slow")
        browser.await_text("#alerts", "11 firing, 0 acknowledged")
        order = ["emergency", "alert"] + ["warning"] * 9
        self.assertEqual(browser.texts(".severity"), order)
        self.assertEqual(browser.texts("#messages .text"), ["Backup done"])
        self.assertEqual([browser.style(f".alert:{place}-child", "backgroundColor") for place in ("first", "last")],
                         ["rgb(163, 13, 29)", "rgb(255, 179, 0)"])
        for width in self.each_width():
            browser.evaluate("scrollTo(0, 0)")
            self.save_picture("emergency")
            self.assertTrue(browser.is_in_view(".alert") and browser.is_in_view(button("Acknowledge flood")), width)
            self.assertGreater(browser.box(".alert .text")["width"], 0.8 * min(width, 600))
            browser.scroll_to("#history", "end")
            self.assertTrue(browser.is_in_view("#worst"))
            self.assertEqual(browser.texts("#worst"), ["Emergency +10"])
            self.save_picture("scrolled")
            browser.click("#worst")
            self.assertTrue(browser.is_in_view(".alert"), width)

        browser.click(button("Acknowledge flood"))
        browser.await_text("#alerts", "1 acknowledged")
        self.assertEqual(browser.texts("#worst"), ["Alert +9"])
        browser.click("#acknowledge-all")
        browser.await_text("#alerts", "11 firing, 11 acknowledged")
        self.assertEqual(browser.texts(".severity"), order)
        self.assertNotIn("info", browser.texts(".alert")[0])
        self.assertFalse(browser.is_in_view("#worst"))
        self.assertEqual(browser.style("#alert-counts", "color"), browser.style("#messages small", "color"))
        for _ in self.each_width():
            self.save_picture("acknowledged")

    def test_times_are_by_the_daemons_clock_and_are_rounded_and_tick(self):
        daemon = self.serve()
        script = self.browser.devtools("Page.addScriptToEvaluateOnNewDocument", source=CLOCK_AHEAD)
        self.addCleanup(self.browser.devtools, "Page.removeScriptToEvaluateOnNewDocument", **script)
        browser = self.open()
        daemon.connect().do("show -id a -severity warning -ttl 119m Disk", "show -id b -ttl 90m Tea", "show -id c -ttl 59s Egg")
        browser.await_text("#history", "began")
        self.assertRegex(browser.texts("#history")[0], r"began \d+s ago")
        self.assertIn("expires in 2h", browser.texts(".alert")[0])
        self.assertIn("expires in 90m", browser.texts("#messages li")[0])
        daemon.tell("ack")
        seen = set()
        browser.await_true(lambda: seen.add(browser.texts("#messages bdi")[-1]) or len(seen) > 3)

    def test_displays_are_labelled(self):
        self.serve("Driver=tft", rest="[tft]\nController=framebuffer\nConnectionType=sim\nSize=240x240")
        browser = self.open(1280)
        self.assertEqual(browser.texts(".display h2"), ["hd44780 · 20×4", "tft · 240×240 · mirrors hd44780"])
        self.assertRegex(browser.evaluate("document.body.innerText"), "Escape opens the menu.*a key lights the panel")
        self.assertFalse(browser.is_in_view("#target"))
        self.save_picture("mirror")

    def test_a_panel_that_is_offline_is_stamped(self):
        self.serve(display=f"Controller=lcdd\nSize=20x4\nAddress=127.0.0.1:{free_port()}")
        self.open().await_text(".stamp", "Panel offline")

    def test_a_state_file_that_cannot_be_saved_is_reported(self):
        (folder := self.folder / "state").mkdir()
        daemon, browser = self.serve(f"StateFile={folder}/messages.json"), self.open()
        folder.rename(self.folder / "moved")
        daemon.tell("show Tea")
        browser.await_text("#faults", "No such file")
        self.assertTrue(browser.is_in_view(".fault"))
        self.save_picture("state-error")
        folder.mkdir()
        browser.await_true(lambda: not browser.texts(".fault"))


@needs("chromium", "chromedriver")
class Values(PageCase):
    def rows(self):
        return [text.split()[:-2] for text in self.browser.texts(".value")]

    def await_rows(self, *rows):
        self.browser.await_true(lambda: self.rows() == [row.split() for row in rows])

    def test_values_come_keep_their_place_and_go(self):
        daemon, browser = self.serve(), self.open(320)
        self.assertEqual(browser.box("#values")["height"], 0)
        peer = daemon.connect().do("set -alert never -warn 80 -crit 95 Disk=62%", "set -alert never -ok OK RAID=OK",
                                   "set -page Home -unit °C Room=21.5", "set -page Home Washer=unavailable")
        self.await_rows("Disk 62%", "RAID OK", "Room 21.5°C", "Washer ?")
        self.assertEqual(browser.texts(".page h3"), ["main", "Home"])
        self.assertRegex(browser.texts(".value .age")[0], r"^\d+s ago$")
        tops = browser.evaluate(VALUE_TOPS)
        peer.do("set Disk=91%", "set RAID=FAULT")
        self.await_rows("Disk 91% !", "RAID FAULT !!", "Room 21.5°C", "Washer ?")
        self.assertEqual(browser.evaluate(VALUE_TOPS), tops)
        self.assertEqual([browser.style(f".page li:{place}-child .value", "backgroundColor") for place in ("first", "last")],
                         ["rgb(255, 179, 0)", "rgb(198, 40, 40)"])
        for _ in self.each_width():
            browser.scroll_to("#values")
            self.save_picture("values")
        peer.do("set Disk=10%", "unset RAID", "unset -page Home")
        self.await_rows("Disk 10%")
        self.assertEqual(browser.style(".value", "backgroundColor"), "rgba(0, 0, 0, 0)")
        peer.do("unset")
        browser.await_true(lambda: browser.box("#values")["height"] == 0)

    def test_long_names_stay_text_and_alerts_stay_first(self):
        daemon, markup = self.serve(), "<img/src><i>"
        daemon.connect().do(f"set -page {markup}{'p' * 20} {markup}{'l' * 20}={markup}{'t' * 50}", "set -crit 95 Disk=97%",
                            "set -warn 18: Bedroom temperature=16.9°C")
        browser = self.open()
        for selector in (".page h3", ".value .label", ".value .text"):
            browser.await_text(selector, markup)
        self.assertEqual(browser.texts("img, i"), [])
        for width in self.each_width():
            browser.evaluate("scrollTo(0, 0)")
            self.assertTrue(browser.is_in_view(".alert"), width)
            self.assertLess(browser.box(".alert")["bottom"], browser.box("#values")["top"])
            self.assertEqual(browser.evaluate(CUT_VALUES), [])
            browser.scroll_to("#values")
            self.save_picture("long-values")

    def test_of_4096_values_only_the_first_and_the_marked_have_rows_until_a_page_is_unfolded(self):
        daemon = self.serve()
        peer = daemon.connect().do(*(f"set -page p{page} -warn 80 v{value}=1" for page in range(64) for value in range(64)))
        browser = self.open(1280)
        self.assertEqual((len(browser.texts(".page")), len(self.rows())), (64, 128))
        peer.do("set -page p63 v9=90")
        browser.await_text(".page:last-child .value", "v9")
        self.assertEqual(len(self.rows()), 129)
        browser.scroll_to(".page:last-child")
        self.save_picture("folded")
        for count in (192, 129):
            browser.type(button("All values of p63"), "\n")
            self.assertEqual(len(self.rows()), count)

    def test_no_value_moves_a_button_during_a_press(self):
        daemon = self.serve()
        peer = daemon.connect().do("set A=1", "set B=2", "show Tea")
        browser = self.open(1280)
        self.addCleanup(browser.let_go)
        browser.point(button("Hide main"), "down", device="mouse")
        tops = browser.evaluate(BUTTON_TOPS)
        peer.do("unset B", "set C=3", "set -page other D=4", "set A=" + "long " * 12)
        browser.await_text(".value", "long")
        self.assertEqual(browser.evaluate(BUTTON_TOPS), tops)
        browser.let_go()
        browser.await_true(lambda: browser.texts(".value .label") == ["A", "C", "D"])


@needs("chromium", "chromedriver")
class Fingers(PageCase):
    def test_a_double_tap_hides_one_message_and_no_alert(self):
        daemon = self.serve()
        daemon.connect().do("show -id a One", "show -id b Two", "show -id c Three", WARNINGS[0], EMERGENCY)
        browser = self.open(320)
        browser.scroll_to(button("Hide a"))
        browser.point(button("Hide a"), "down", "up", 0.4, "down", "up")
        browser.await_true(lambda: "One" not in browser.texts("#messages .text"))
        self.assertEqual(ids(daemon), ["b", "c", "flood", "w0"])

        browser.evaluate("scrollTo(0, 0)")
        tops = browser.evaluate(BUTTON_TOPS)[3:]
        browser.evaluate("(hide => [hide.click(), hide.click()])(document.querySelector(arguments[0]))", button("Hide flood"))
        browser.await_text(".question", "still firing")
        self.save_picture("question")
        self.assertEqual(browser.evaluate(BUTTON_TOPS)[3:], tops)
        self.assertEqual(ids(daemon), ["b", "c", "flood", "w0"])
        browser.point(button("Keep flood"), 0.8, "down", "up")
        browser.await_true(lambda: browser.is_in_view(button("Acknowledge flood")))

        browser.point(button("Hide flood"), "down", "up", 0.4, "down", "up")
        browser.click("h1")
        self.assertTrue(browser.is_in_view(button("Acknowledge flood")))
        self.assertIn("flood", ids(daemon))

        browser.point(button("Hide flood"), "down", "up")
        browser.await_text(".question", "still firing")
        browser.point(".confirm", "down", "up", 0.4, "down", "up")
        browser.await_true(lambda: browser.texts(".severity") == ["warning"])
        self.assertEqual([(m["id"], m["acknowledged"]) for m in daemon.status()["messages"] if m["severity"]], [("w0", False)])

    def test_nothing_moves_during_a_press_and_the_press_counts(self):
        daemon = self.serve()
        peer = daemon.connect().do(*WARNINGS[:3])
        browser = self.open()
        self.addCleanup(browser.let_go)
        browser.point(button("Acknowledge w0"), "down", device="mouse")
        tops = browser.evaluate(BUTTON_TOPS)
        peer.do("hide -id w2", "show -id w1 -severity critical " + "Longer " * 30, "press Right", EMERGENCY)
        browser.await_text("#worst", "Emergency")
        self.save_picture("held")
        self.assertEqual(browser.evaluate(BUTTON_TOPS), tops)
        browser.let_go()
        browser.await_true(lambda: browser.texts(".severity") == ["emergency", "critical", "warning"])
        self.assertEqual([message["id"] for message in daemon.status()["messages"] if message["acknowledged"]], ["w0"])

    def test_the_focus_stays_with_its_row_and_never_passes_to_the_next(self):
        daemon = self.serve()
        peer = daemon.connect().do(*WARNINGS[:3])
        browser = self.open()
        browser.evaluate("document.querySelector(arguments[0]).focus()", button("Hide w0"))
        tops, on_show = browser.evaluate(BUTTON_TOPS), browser.texts("[aria-current=true] .text")
        peer.do("press Right")
        browser.await_true(lambda: browser.texts("[aria-current=true] .text") != on_show)
        self.assertEqual(browser.evaluate(BUTTON_TOPS), tops)
        peer.do("show -id w0 -severity critical Worse")
        browser.await_text(".alert", "Worse")
        self.assertEqual(browser.evaluate("document.activeElement.ariaLabel"), "Hide w0")
        peer.do("hide -id w0")
        browser.await_text("#alerts", "2 firing")
        self.assertEqual(browser.evaluate("document.activeElement.id"), "alert-rows")

    def test_a_tap_that_was_aimed_at_another_row_is_refused(self):
        daemon = self.serve()
        peer = daemon.connect().do("show -id a One", "show -id b Two", "show -id c Six")
        browser = self.open(1280)
        browser.evaluate(TAP_AFTER_A_CHANGE, button("Hide a"))
        peer.do("hide -id a")
        self.assert_error_at(button("Hide b"), "The page moved")
        self.assertEqual(browser.evaluate("hit.ariaLabel"), "Hide b")
        self.assertEqual(ids(daemon), ["b", "c"])
        browser.point(button("Hide b"), 0.8, "down", "up", device="mouse")
        until(lambda: ids(daemon) == ["c"])


@needs("chromium", "chromedriver")
class Form(PageCase):
    def send(self, text, **fields):
        for name, value in dict(fields, text=text).items():
            self.browser.replace("#" + name, value)
        self.browser.click("#compose button")

    def test_each_field_takes_what_it_says_and_shows_its_own_error(self):
        daemon, browser = self.serve(), self.open(320)
        for blank in ("   ", "\u200b\u00a0"):
            self.send(blank)
            self.assert_error_at("#text", "Type a text")
        self.send("Tea", ttl="soon")
        self.assert_error_at("#ttl", "For must be")
        self.save_picture("form-error")
        self.send("Tea", ttl="", id="a b")
        self.assert_error_at("#id", "no blanks")
        browser.type("#id", "c")
        self.await_no_error()
        self.assertEqual(ids(daemon), [])
        self.send("Tea", ttl="ever", id=" tea ")
        until(lambda: [(message["id"], message["ttl"]) for message in daemon.status()["messages"]] == [("tea", None)])

    def test_the_form_does_not_end_a_problem(self):
        daemon, browser = self.serve(), self.open(320)
        daemon.tell("show -severity critical RAID degraded")
        browser.await_text("#id-in-use", "would end it: “RAID degraded”")
        self.send("Tea")
        self.assert_error_at("#id", "Choose another id")
        self.save_picture("id-in-use")
        self.send("Tea", id="tea")
        browser.await_text("#messages", "Tea")
        self.assertEqual([message["severity"] for message in daemon.status()["messages"]], ["critical", None])
        self.assertEqual(browser.texts("#id-in-use"), [""])

    def test_ids_that_a_path_cannot_carry(self):
        daemon, browser = self.serve(), self.open(1280)
        names = [".", "..", "a/../b+c&d=%41#"]
        daemon.tell("show -id other Stays")
        for name in names:
            self.send("Odd", id=name)
            browser.await_true(lambda: browser.value("#text") == "")
        browser.await_true(lambda: len(browser.texts("#messages .text")) == 4)
        self.assertEqual(ids(daemon), names + ["other"])
        for name in names:
            browser.type(button("Hide " + name), "\n")
        until(lambda: ids(daemon) == ["other"])

    def test_a_restart_that_renames_and_resizes_the_display(self):
        daemon, browser = self.serve(), self.open()
        low = browser.box("canvas")["height"]
        daemon.stop()
        daemon = self.serve(display="ConnectionType=sim\nModule=ASI-B-24012BS")
        browser.await_text(".display h2", "240×128")
        browser.await_text("#state", "Live")
        self.assertGreater(browser.box("canvas")["height"], 1.5 * low)
        daemon.stop()
        self.file.write_text(self.file.read_text().replace("hd44780", "hall"))
        daemon = self.launch(*daemon.process.args).await_port()
        browser.await_text(".display h2", "hall")
        self.send("Tea")
        daemon.await_text("Tea")
        self.assertEqual(len(browser.texts(".display")), 1)

    def test_a_message_goes_to_the_chosen_display(self):
        daemon = self.serve("Driver=hall", rest=f"[hall]\nController=hd44780\n{SIM}\nListenPort={free_port()}")
        daemon.tell("show -severity critical RAID degraded")
        browser = self.open()
        browser.click("#target option:last-child")
        self.send("Tea")
        daemon.await_text("Tea", "-display hall")
        browser.await_text("#messages", "hall")


main()
