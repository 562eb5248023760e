"""The test harness and the set-up scripts themselves."""
import shutil
import sys

from harness import SOURCE, Case, main

PASSES = "class A(Case):\n    def test_a(self): pass\n"
SKIPS = "class B(Case):\n    def test_b(self): self.skipTest('no such tool')\n"
MODULE_SKIPS = "def setUpModule(): raise unittest.SkipTest('no such tool')\n"


class Skips(Case):
    def test_a_skip_does_not_look_like_a_pass(self):
        self.environment.pop("EXPECTED_SKIPS", None)
        for tests, expected, status, summary in (
                (PASSES + SKIPS, None, 0, "1 passed, 0 failed, 1 skipped"),
                (SKIPS, None, 77, "0 passed, 0 failed, 1 skipped"),
                (PASSES + MODULE_SKIPS, None, 77, "0 passed, 0 failed, 1 skipped"),
                ("", None, 77, "0 passed, 0 failed, 0 skipped"),
                (PASSES + SKIPS, "no such .*", 0, "1 passed, 0 failed, 1 skipped"),
                (PASSES + SKIPS, "", 1, "1 passed, 1 failed, 0 skipped"),
                (PASSES + MODULE_SKIPS, "another reason", 1, "0 passed, 1 failed, 0 skipped")):
            script = f"import unittest\nfrom harness import Case, main\n{tests}main()"
            environment = self.environment if expected is None else {**self.environment, "EXPECTED_SKIPS": expected}
            result = self.run_program(sys.executable, "-B", "-c", script, cwd=SOURCE / "tests/e2e", env=environment)
            self.assertEqual((result.returncode, result.stdout.splitlines()[-1]), (status, summary), script)


class Packages(Case):
    def need_packages(self, **programs):
        """Runs the scripts' installer with only these made-up programs, and a few real ones, on its PATH."""
        for name in ("dirname", "nproc", "grep", "env", "cat", "mktemp", "rm", "tee"):
            (self.folder / name).symlink_to(shutil.which(name))
        for name, body in {"id": "echo 0", "sleep": ":", **programs}.items():
            (self.folder / name.replace("_", "-")).write_text(f"#!/bin/sh\n{body}\n")
            (self.folder / name.replace("_", "-")).chmod(0o755)
        return self.run_program(shutil.which("bash"), "-c", f". {SOURCE}/scripts/common.sh; need_packages libx-dev; echo on",
                                env={"PATH": str(self.folder)})

    def test_a_busy_apt_is_waited_for(self):
        busy_twice = f"""echo "$*" >>{self.folder}/calls; [ "$(grep -cxF -- "$*" {self.folder}/calls)" -gt 2 ] && exit
            echo 'E: Could not get lock /var/lib/apt/lists/lock. It is held by process 1 (apt)' >&2; exit 100"""
        result = self.need_packages(apt_get=busy_twice, dpkg_query="exit 1")
        self.assertEqual((result.returncode, result.stdout.splitlines()[-1]), (0, "on"), result.stderr)
        self.assertIn("Waiting", result.stdout)
        self.assertEqual((self.folder / "calls").read_text().count("libx-dev"), 3)

    def test_other_failures_of_apt_are_not_waited_for(self):
        result = self.need_packages(apt_get="echo 'E: Unable to locate package' >&2; exit 100", dpkg_query="exit 1")
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("Unable to locate", result.stderr)

    def test_without_apt_it_names_what_is_needed_and_goes_on(self):
        result = self.need_packages()
        self.assertEqual((result.returncode, result.stdout.splitlines()[-1]), (0, "on"), result.stderr)
        self.assertIn("libx-dev", result.stdout)


main()
