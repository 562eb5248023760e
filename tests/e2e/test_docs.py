"""The manual against the code: nothing undocumented, and every example works."""
import os
import re
import subprocess
import unittest
from signal import SIGTERM

from harness import BUILD, LCDCTL, LCDMUXD, SOURCE, Case, main


def read(path):
    return (SOURCE / path).read_text()


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.S)


def sources(*folders):
    return sorted({str(path.relative_to(SOURCE)) for folder in folders for path in (SOURCE / folder).rglob("*.[ch]")})


PAGES = [*SOURCE.glob("*.md"), *(SOURCE / "docs").glob("*.md")]


class Coverage(unittest.TestCase):
    def assert_documented(self, names, least, page):
        self.assertGreaterEqual(len(names), least)
        self.assertEqual([name for name in names if not re.search(rf"`(\w+ |\w+=)?{re.escape(name)}(?![\w-])", read(page))], [])

    def test_config_keys(self):
        table = read("daemon/config/key_table.c")
        names = re.findall(r'\{ "(\w+)",\s+(?:SERVER|MENU|PANEL|DISPLAY|INPUT)\(', table)
        for path in sources("daemon/panel"):
            names += re.findall(r'\{ "(\w+)",\s+(?:SETTING\(|IN_PANEL)', read(path))
        names += [{"GPIO": "pin_", "I2C": "i2c_line_"}[kind] + name for kind, name in re.findall(r'(GPIO|I2C)\("(\w+)"', table)]
        self.assert_documented(names, 90, "docs/configuration.md")

    def test_commands_and_their_transcripts(self):
        names = re.findall(r'\{ "(\w+)",\s+run_', read("daemon/commands/command.c"))
        self.assert_documented(names, 32, "docs/protocol.md")
        played = set(re.findall(r"^\w+", "".join(map(read, (SOURCE / "tests/transcripts").iterdir())), re.M))
        self.assertEqual(set(names) - played, {"bye"}, "which ends every transcript")

    def test_widgets_boards_routes_and_metrics(self):
        self.assert_documented(re.findall(r"&(\w+)_widget", read("daemon/widgets/types.c")), 11, "docs/protocol.md")
        self.assert_documented(re.findall(r'\{ "(\w+)", &', read("daemon/bus/expander.c")), 11, "docs/wiring.md")
        self.assert_documented(re.findall(r'\{ "(/\w[\w/]*?)/?",', read("daemon/web/web.c")), 8, "docs/http.md")
        self.assert_documented(["lcdmux_" + name for name in re.findall(r'\{ "(\w+)", "', read("daemon/web/metrics_route.c"))],
                               13, "docs/http.md")

    def test_the_pages_files_fields_options_and_keys(self):
        self.assert_documented(re.findall(r'"(\w+)", FROM', read("client/sysinfo/field_types.c")), 5, "docs/pages.md")
        self.assert_documented(re.findall(r'"(\w+)", set_', read("client/sysinfo/field_options.c")), 5, "docs/pages.md")
        self.assert_documented(re.findall(r'"([A-Z][a-z]\w+)"[, ]', read("client/sysinfo/servers.c")), 12, "docs/pages.md")

    def test_the_words_for_severities(self):
        table = read("daemon/scene/messages/severity.c").split("table[] =")[1].split("};")[0]
        self.assert_documented(re.findall(r'"([a-z ]+)"', table), 50, "docs/alerts.md")

    def test_flags(self):
        for program, page in ((LCDMUXD, "docs/lcdmuxd.md"), (LCDCTL, "docs/lcdctl.md")):
            usage = subprocess.run([program, "--help"], capture_output=True, text=True).stdout
            self.assert_documented(re.findall(r" (--?[a-z][\w-]*)", usage), 10, page)

    def test_a_man_page_keeps_a_links_words(self):
        result = subprocess.run(["awk", "-v", "docdir=/doc", "-f", SOURCE / "docs/man.awk"], text=True,
                                input="It shows [a pattern](a.md) or [two](b.md).\n", capture_output=True)
        self.assertIn("It shows a pattern (/doc/a.md) or two (/doc/b.md).", result.stdout)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
                if anchor:
                    self.assertIn("# " + anchor.replace("-", " "), (page.parent / target).read_text().lower())


class Structure(unittest.TestCase):
    def test_includes_point_one_way(self):
        folders = re.findall(r"^\| `([\w/]+)/` \|", read("docs/architecture.md"), re.M)
        self.assertLessEqual({f"daemon/{path.name}" for path in (SOURCE / "daemon").glob("[a-z]*/")}
                             | {f"daemon/scene/{path.name}" for path in (SOURCE / "daemon/scene").glob("[a-z]*/")}, set(folders))

        def rank(path):
            """Of the innermost folder that the table lists."""
            return folders.index(max((folder for folder in folders if path.startswith(folder + "/")), key=len))

        for path in sources(*folders):
            for header in re.findall(r'#include "(.*\.h)"', read(path)):
                header = header if (SOURCE / header).exists() else "daemon/" + header
                self.assertGreaterEqual(rank(header), rank(path), f"{path} includes {header}")

    def test_the_architecture_names_types_and_functions_that_exist(self):
        code, page = "".join(map(read, sources("daemon", "proto"))), read("docs/architecture.md")
        names = [name + " {" for name in re.findall(r"`(struct \w+)`", page)] + re.findall(r"`(\w+\()\)`", page)
        self.assertGreater(len(names), 25)
        self.assertEqual([name for name in names if name not in code], [])

    def test_only_panel_and_sim_name_a_controller_family(self):
        for path in sources("daemon", "client", "preview", "proto"):
            if not path.startswith(("daemon/panel/", "daemon/sim/")):
                self.assertNotRegex(re.sub(r"(?s)/\*.*?\*/", "", read(path)), "(?i)hd44780|t6963|ssd130|sh1106|st77|ili93", path)

    def test_no_file_or_struct_name_is_used_twice(self):
        paths = sources("daemon", "preview", "proto")
        self.assertGreater(len(paths), 150)
        stems = [stem.split("/")[-1] for stem in {path[:-2] for path in paths}]
        # The two gpiolib files are alternatives.
        structs = [name for path in paths if "gpiolib2" not in path
                   for name in re.findall(r"^(?:static const )?struct (\w+) \{", read(path), re.M)]
        for names in (stems, structs):
            self.assertEqual([name for name in names if names.count(name) > 1], [])


class Examples(Case):
    def test_every_config_passes_check_without_a_warning(self):
        sample = read("examples/lcdmux.conf")
        texts = [text for page in PAGES for text in blocks(page.read_text(), "ini") if "[page " not in text]
        texts += [sample, read("examples/demo.conf"), re.sub(r"^#(?!Token)(\w+=)", r"\1", sample, flags=re.M)]
        self.assertGreaterEqual(len(texts), 8)
        for text in texts:
            self.file.write_text(text)
            result = self.run_program(LCDMUXD, "--check", "-c", self.file)
            self.assertEqual((result.returncode, result.stderr), (0, ""), text)

    def test_the_manual_keeps_to_one_wiring(self):
        lines = {}
        for text in blocks(read("docs/wiring.md"), "ini"):
            self.file.write_text("" if re.search(r"=spi|\[tft]", text) else text)  # a HAT's wiring is its maker's
            for signal, line in re.findall(r" (\w+)=(\d+)\b", self.run_program(LCDMUXD, "--check", "-c", self.file).stdout):
                lines.setdefault({"CD": "RS", "WR": "EN"}.get(signal, signal), set()).add(line)
        self.assertEqual((lines["RS"], lines["EN"]), ({"27"}, {"22"}))
        self.assertEqual(len(set.union(*lines.values())), len(lines), lines)

    def test_bash_completion(self):
        result = self.run_program("bash", "-c", f". {SOURCE}/client/lcdctl.bash; COMP_WORDS=(lcdctl show --priority a); "
                                                "COMP_CWORD=3; _lcdctl; echo $COMPREPLY")
        self.assertEqual(result.stdout, "alert\n")

    def test_the_pipe_into_follow_shows_a_value_while_it_runs(self):
        pipe = re.search(r".*\| lcdctl follow .*--graph - (\w+)", read("docs/lcdctl.md"))
        self.environment.update(PATH=f"{BUILD}/client:{self.environment['PATH']}", LCDMUX_ADDRESS=str(self.port))
        daemon = self.start()
        shell = self.spawn("sh", "-c", pipe[0], start_new_session=True)
        self.addCleanup(os.killpg, shell.pid, SIGTERM)
        daemon.await_text(pipe[1])


main()
