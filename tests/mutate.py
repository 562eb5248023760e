"""Breaks the drivers and the rules for turns in one way at a time, and checks that a test notices.

Usage: mutate.py BUILD [NAME]..., where BUILD is a copy of the source tree that is built in place.
"""
import os
import subprocess
import sys
from pathlib import Path

HD, HD_WIRE, T6, T6_WIRE = (f"daemon/panel/{name}/{name}{part}.c" for name in ("hd44780", "t6963") for part in ("", "_wire"))
ROM, PANEL, EXPANDER = "daemon/panel/rom.c", "daemon/panel/panel.c", "daemon/bus/expander_bus.c"
OLED, SSD1306 = "daemon/panel/oled/oled.c", "daemon/panel/oled/ssd1306.c"
TFT = "daemon/panel/tft/tft.c"
TURNS, MENU = "daemon/scene/schedule/turns.c", "daemon/scene/menu/menu.c"
INCIDENT, LINEUP = "daemon/scene/incidents/incident.c", "daemon/scene/schedule/lineup.c"
PAGE, CHANGE, VALUE, MARK, PROBLEM = (f"daemon/scene/pages/{name}.c"
                                      for name in ("page", "page_change", "value", "mark", "value_problem"))
SHEETS = "daemon/scene/layout/page_layout.c"

# Name, file, what stands there, what replaces it, and the end-to-end test that must fail if not the unit tests.
MUTATIONS = [
    ("no power-up wait", HD, "POWER_UP_TIME (50 *", "POWER_UP_TIME (0 *"),
    ("short power-up wait", HD, "POWER_UP_TIME (50 *", "POWER_UP_TIME (15 *"),
    ("short first wait", HD_WIRE, "SYNC_FIRST_TIME (4100", "SYNC_FIRST_TIME (2500"),
    ("short second wait", HD_WIRE, "SYNC_TIME (120", "SYNC_TIME (60"),
    ("two sync nibbles", HD_WIRE, "i < 3; i++", "i < 2; i++"),
    ("no address setup", HD_WIRE, "ADDRESS_SETUP 60", "ADDRESS_SETUP 0"),
    ("short E pulse", HD_WIRE, "ENABLE_HIGH 500", "ENABLE_HIGH 400"),
    ("short E cycle", HD_WIRE, "ENABLE_LOW 700", "ENABLE_LOW 500"),
    ("typical command time", HD_WIRE, "COMMAND_TIME (56", "COMMAND_TIME (40"),
    ("typical data time", HD_WIRE, "DATA_TIME (62", "DATA_TIME (56"),
    ("typical home time", HD_WIRE, "HOME_TIME (2180", "HOME_TIME (2000"),
    ("no wait after the busy flag", HD_WIRE, "ADDRESS_UPDATE (10", "ADDRESS_UPDATE (0"),
    ("reads against its own outputs", HD_WIRE, "bus_set_data_input(bus, true);", ""),
    ("cursor left on", HD, "0 : HD_DISPLAY_ON)", "0 : HD_DISPLAY_ON | 2)"),
    ("no entry mode", HD, "hd44780_command(controller, chip->enable, HD_ENTRY_MODE | HD_ENTRY_INCREMENT);", ""),
    ("linear row in two-line mode", HD, "linear_row ? 0 :", "linear_row ? HD_FUNCTION_2_LINES :"),
    ("healing skips the glyphs", HD, "write_glyph(lcd, chip, step - 1);", ""),
    ("healing leaves a shift", HD, "set_modes(lcd, chip, HD_HOME);", "set_modes(lcd, chip, HD_ENTRY_MODE);"),
    ("HD44780 light inverted", HD, "picture->backlight ?", "!picture->backlight ?"),
    ("no reset pulse wait", T6_WIRE, "bus_wait(bus, MILLISECOND);", ""),
    ("no wait after reset", T6_WIRE, "bus_wait(bus, 6 * MILLISECOND);", ""),
    ("no reset", T6_WIRE, "bus_set(bus, bus->levels & ~PIN(RESET));", ""),
    ("no C/D setup", T6_WIRE, "SELECT_SETUP 100", "SELECT_SETUP 50"),
    ("short write pulse", T6_WIRE, "WRITE_PULSE 100", "WRITE_PULSE 50"),
    ("early status read", T6_WIRE, "READ_ACCESS 200", "READ_ACCESS 100"),
    ("no data hold", T6_WIRE, "HOLD 50", "HOLD 0"),
    ("short blind byte", T6_WIRE, "UNPOLLED_BYTE_TIME (6", "UNPOLLED_BYTE_TIME (4"),
    ("short blind register", T6_WIRE, "UNPOLLED_REGISTER_TIME (110", "UNPOLLED_REGISTER_TIME (50"),
    ("floating status taken for ready", T6_WIRE, "status == STATUS_FLOATING", "false"),
    ("stays in auto mode", T6_WIRE, "write_byte(controller, PIN(RS), T6_AUTO_END, EXPECT_ANY);", ""),
    ("FS inverted", T6, "cell_width == 6 ? PIN(FS)", "cell_width == 8 ? PIN(FS)"),
    ("healing leaves the display off", T6, "t6963_command(controller, T6_DISPLAY | lcd->plane);", ""),
    ("healing skips the RAM", T6, "write_dirty_runs(lcd, from, from + CHUNK_SIZE);", ""),
    ("T6963C light inverted", T6, "picture->backlight ?", "!picture->backlight ?"),
    ("clears after a bus error", PANEL, "!panel->started_once);", "true);"),
    ("n and o with accents swapped", ROM, "£ñö", "£öñ", "roms"),
    ("Cyrillic letters swapped", ROM, "ЦЧШЩ", "ЦШЧЩ", "roms"),
    ("clone's letters swapped", ROM, "ôöòûù", "ôòöûù", "roms"),
    ("no padding on a fast bus", EXPANDER, "supports_bursts ? 9 :", "supports_bursts ? 36 :", "i2c"),
    ("long waits skipped", EXPANDER, "clock_sleep_until(board->ready_at);", "{}", "i2c"),
    ("no rest after coming back", "daemon/panel/writer.c", "return writer->painted_late ?", "return false ?", "pacing"),
    ("OLED lit over noise", OLED, "oled->loaded_pages++;", "oled->loaded_pages++;\n\tSEND(oled, WAKE);"),
    ("no OLED reset pulse", OLED, "bus_wait(bus, RESET_TIME);", ""),
    ("no wait after an OLED's reset", OLED, "bus_wait(bus, AFTER_RESET_TIME);", ""),
    ("OLED left locked", OLED, "SEND(oled, LOCK, UNLOCKED);", "{}"),
    ("no reference current at 72x40", OLED, "SEND(oled, CURRENT_REFERENCE, 0x30);", "{}"),
    ("OLED left fading", SSD1306, "0x23, 0,", ""),
    ("OLED left zoomed", SSD1306, "0xd6, 0,", ""),
    ("PT6314 flashes", HD_WIRE, "is_8_bit ? function :", "is_8_bit ? function & ~3U :"),
    ("plate's buttons stay inverted", "daemon/bus/expander.c", "{ 0x02, 0x00 }", "{ 0x0a, 0x00 }", "i2c"),
    ("OLED mirrored", OLED, "? COLUMN_ORDER : COLUMN_ORDER + 1", "? COLUMN_ORDER + 1 : COLUMN_ORDER"),
    ("OLED left inverted", OLED, "SHOW_RAM, NOT_INVERTED);", "SHOW_RAM);"),
    ("OLED's last page not healed", OLED, "} else if (step <= spec->rows)", "} else if (step < spec->rows)"),
    ("no wait after a TFT's reset", TFT, "bus_wait(controller->bus, SETTLING_TIME);", ""),
    ("no wait after Sleep Out", TFT, "bus_wait(tft->controller.bus, tft_chip(spec)->wake_time);", ""),
    ("no wait before Sleep In", TFT, "DISPLAY_OFF);\n\tbus_wait(bus, SETTLING_TIME);", "DISPLAY_OFF);"),
    ("no wait after Sleep In", TFT, "SLEEP_IN);\n\tbus_wait(bus, SETTLING_TIME);", "SLEEP_IN);"),
    ("TFT lit over noise", TFT, "tft->state = TFT_LOADING;", "tft->state = TFT_LOADING;\n\tSEND(tft, BUS_COMMANDS, DISPLAY_ON);"),
    ("TFT's window not healed", TFT, "tft->columns = tft->rows = (struct ram_range){ -1, -1 };", ""),
    ("rule 1: a new alert waits", TURNS, "\t\tbring_up_alert(turns, lineup, newest);", "\t\t(void)bring_up_alert;"),
    ("rule 1: Hold stays", TURNS, "\t\tturns_end_hold(turns);\n", ""),
    ("rule 1: the menu stays", MENU, "timeout * SECOND;", "2 * timeout * SECOND;"),
    ("rule 2: the worst waits", TURNS, "== worst ? INT_MAX : worst;", ">= worst ? INT_MAX : worst;"),
    ("rule 2: long turns", TURNS, "(15 * SECOND)", "(17 * SECOND)"),
    ("rule 3: a mild one takes over", "daemon/scene/messages/alert.c",
     "? PRIORITY_ALERT : PRIORITY_INFO;", "? PRIORITY_ALERT : PRIORITY_FOREGROUND;"),
    ("rule 3: dark at night", "daemon/scene/backlight.c", "by_priority[PRIORITY_ALERT]", "by_priority[PRIORITY_INPUT]"),
    ("rule 4: never back", TURNS, "quiet_seconds == SECONDS_NEVER", "quiet_seconds"),
    ("rule 4: back too soon", TURNS, "turns->message_changed_at = now_of(turns);", ""),
    ("rule 4: not next after an ack", TURNS, "turns->fallback_is_next = true;", ""),
    ("rule 5: a later sheet first", SHEETS, "\t\tindex++;\n\t}\n\treturn 0;",
     "\t\tindex++;\n\t}\n\treturn plan->sheets - 1;"),
    ("rule 5: a short turn", SHEETS, "ticks_to_read += ticks[sheet];", "ticks_to_read = ticks[sheet];"),
    ("rule 6: a text ends an ack", INCIDENT, "if (begins || is_worse)\n", "if (begins || is_worse || message->has_changed)\n"),
    ("rule 6: an ack outlasts worse", INCIDENT, "if (begins || is_worse)\n", "if (begins)\n"),
    ("rule 7: one sender for all", "daemon/scene/incidents/claim.c", "old->sender == claim->sender ||", "claim ||"),
    ("rule 7: an unknown status ends", "daemon/monitors/notify.c", "verdict == VERDICT_UNKNOWN &&", "verdict == VERDICT_OVER &&"),
    ("rule 8: a new page waits", CHANGE, "\tturns_announce(page->owner->pages->turns, page->screen);\n", ""),
    ("rule 8: a new page goes at once", TURNS, "turns->new_page && may_stay ?", "false && may_stay ?"),
    ("rule 8: a sysinfo is news", CHANGE, "!draft->old && is_saved", "!draft->old"),
    ("rule 8: a text is news", CHANGE, "!draft->old && is_saved", "is_saved"),
    ("rule 9: a marked page waits", LINEUP, "lineup->with_marks && screen->has_mark", "false"),
    ("rule 9: a message ends its turn", TURNS, "screen->has_mark && turns->rotating", "false"),
    ("rule 9: the first sheet first", PAGE, "value->grade > (worst ? worst->grade : GRADE_IN_ORDER)", "false"),
    ("rule 10: no margin", MARK, "min_int(mark->held, judgement.within_margin)", "GRADE_IN_ORDER"),
    ("rule 10: held for ever", MARK, "INSIDE_TIME (60 *", "INSIDE_TIME (60000 *"),
    ("rule 10: a dead value shows", VALUE, "if (!value_is_known(value))\n\t\treturn UNKNOWN_TEXT;", ""),
    ("rule 10: a dead value is no problem", VALUE, "worse(value->problem, missing);", "value->problem;"),
    ("rule 10: a restart is news", PROBLEM, "else if (incident)\n\t\tvalue_problem_await(incident);",
     "else if (incident)\n\t\tincident_end(incident, EVENT_ENDED);"),
]


def unit_group(name, file):
    """Only the week's referee may notice a broken rule."""
    if name.startswith("rule "):
        return "week"
    if file == TFT:
        return "tft"
    return "oled" if name.startswith(("OLED", "PT6314")) or file == OLED else "panel"


def passes(build, test, group="panel"):
    subprocess.run(["make", "-s", "-j3", "-C", build, "daemon/lcdmuxd" if test else "tests/unit/run"], check=True,
                   stdout=subprocess.DEVNULL)
    command = [sys.executable, "-B", build / f"tests/e2e/test_{test}.py", "-f"] if test else [build / "tests/unit/run"]
    environment = {**os.environ, "LCDMUX_BUILD": str(build), "CK_RUN_CASE": group}
    return subprocess.run(command, env=environment, capture_output=True).returncode == 0


def is_caught(build, name, file, old, new, test=None):
    path = build / file
    text = path.read_text()
    assert text.count(old) == 1, f"{old!r} must stand once in {file}; bring tests/mutate.py up to date"
    path.write_text(text.replace(old, new))
    try:
        return not passes(build, test, unit_group(name, file))
    finally:
        path.write_text(text)


def main():
    build, names = Path(sys.argv[1]).resolve(), sys.argv[2:]
    chosen = [mutation for mutation in MUTATIONS if not names or mutation[0] in names]
    assert all(passes(build, None, group) for group in ("panel", "oled", "tft", "week")), "the tests fail with nothing broken"
    missed = [name for name, *mutation in chosen if not is_caught(build, name, *mutation)]
    for name in missed:
        print(f"No test notices: {name}")
    print(f"{len(chosen) - len(missed)} passed, {len(missed)} failed")
    sys.exit(bool(missed) or not chosen)


main()
