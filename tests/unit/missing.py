"""Takes the place of the unit tests where Check is not installed, so that their absence is reported."""
import os
import re

REASON = "Check not installed"
expected = re.fullmatch(os.environ.get("EXPECTED_SKIPS", ".*"), REASON)
print(f"The unit tests were not built: {REASON}")
print("0 passed, 0 failed, 1 skipped" if expected else "0 passed, 1 failed, 0 skipped")
raise SystemExit(77 if expected else 1)
