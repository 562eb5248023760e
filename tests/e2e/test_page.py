"""The live view in a real browser."""
from browser import Browser
from harness import Case, free_port, main, needs, until

DARK_DOTS = """(() => {
    const canvas = document.querySelector('canvas');
    const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
    return pixels.filter((value, i) => i % 4 == 1 && value < 60).length / (pixels.length / 4);
})()"""


@needs("chromium", "chromedriver")
class Page(Case):
    def test_the_page_works_at_phone_size_and_escapes_markup(self):
        port = free_port()
        daemon = self.start(f"HttpPort={port}")
        browser = Browser(self)
        browser.open(f"http://127.0.0.1:{port}/", 360, 740)
        browser.await_text("#state", "Live")
        browser.await_text(".rows", " ")
        self.assertEqual(browser.evaluate(DARK_DOTS), 0)

        attack = "<script>window.ran=1</script><img src=x onerror=window.ran=1>"
        browser.type("#text", attack)
        browser.click("#compose button")
        browser.await_text("#messages", attack)
        browser.await_text(".rows", "<script>")
        daemon.connect().hello().do(f"client_set -name {{{attack}}}", "screen_add <b>", "screen_set <b> -priority hidden")
        browser.await_text("#screens", attack)
        self.assertEqual(browser.evaluate("[window.ran, document.querySelectorAll('main img, main b').length]"), [None, 0])
        until(lambda: browser.evaluate(DARK_DOTS) > 0.05)
        self.assertLessEqual(browser.evaluate("document.documentElement.scrollWidth"), 360)
        self.assertEqual(browser.evaluate("[...document.querySelectorAll('input, select')].filter(f => !f.labels.length)"), [])

        browser.click("#messages button")
        browser.await_text("#messages", "None")
        browser.click(".light option:last-child")
        until(lambda: daemon.status()["displays"][0]["light"] == "off")
        daemon.connect().do("show -id a -priority alert ✅ 漢", "show -id b -priority alert b", "show -id c -priority alert c")
        browser.await_text("#alerts", "3 firing, 0 acknowledged")
        browser.click("[aria-label='Acknowledge c']")
        browser.await_text(".rows", "✓ ?")
        browser.await_text("#alerts", "1 acknowledged")
        self.assertLessEqual(browser.evaluate("document.documentElement.scrollWidth"), 360)
        browser.click("#alerts button")
        browser.await_text("#alerts", "3 acknowledged")
        daemon.tell(f"show -id d -severity warning -ttl 150m {attack}")
        browser.await_text("#messages", "expires in 2h")
        browser.await_text("#history", attack + "began ")
        self.assertEqual(browser.evaluate("[window.ran, document.querySelectorAll('main img').length]"), [None, 0])
        daemon.connect().do("ack", "press Enter")
        browser.await_text(".display h2", "on Hold")
        browser.click("[data-key=Escape]")
        browser.await_text(".rows", "LCDproc Menu")
        browser.type("#id", " bad")
        browser.type("#text", "x")
        browser.click("#compose button")
        browser.await_text("#problem", "no blanks")

        daemon.stop()
        browser.await_text("#state", "No connection")
        self.start(f"HttpPort={port}", "ConnectionType=sim\nModule=ASI-B-24012BS")
        browser.await_text(".display h2", "40×16")


main()
