"""The checks of releng/wine/package, which sets up Wine and a display for them."""
import contextlib
import os
import pathlib
import pty
import re
import select
import shutil
import subprocess
import sys
import time
import zipfile

PATIENCE = 90
DRIVE = pathlib.Path(os.environ["WINEPREFIX"], "drive_c")
PARENT = DRIVE / "Program Files (x86)" / "für mich"
WORK = DRIVE / "Prüfstand é"
SWITCH_ON = """import "lab.bench"
test "Held" {
  supply.current = 10 A; supply.voltage = 48 V; supply.start()
  await supply.actualVoltage > 47 V timeout 5 s
  print "all" + " on"
  wait 10 min
}
"""


def on_windows(path):
    return "C:\\" + str(path.relative_to(DRIVE)).replace("/", "\\")


def command(*words):
    return ["wine", "cmd", "/c", "canbench", *words]


def canbench(*words, status=0):
    # A file, since a pipe would stay open for as long as Wine's services run.
    with open(WORK / "output.txt", "w+", encoding="utf-8") as output:
        ended = subprocess.run(command(*words), cwd=WORK, stdin=subprocess.DEVNULL,
                               stdout=output, stderr=output, timeout=PATIENCE)
        output.seek(0)
        text = output.read()
    assert ended.returncode == status, f"status {ended.returncode}: {text}"
    return text


def until(what, condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, f"no {what}"
        time.sleep(0.2)


class Console:
    """A program on a terminal, for which Wine acts as the console of Windows."""

    def __init__(self, words):
        self.pid, self.terminal = pty.fork()
        if self.pid == 0:
            os.chdir(WORK)
            # A shell stays, as in a user's terminal. Else the end of cmd would hang up on Java.
            os.execvp("sh", ["sh", "-c", 'trap : INT; "$@"; sleep %d' % PATIENCE, "sh", *words])
        self.bytes = b""

    def text(self):
        with contextlib.suppress(OSError):
            while select.select([self.terminal], [], [], 0)[0]:
                self.bytes += os.read(self.terminal, 65536)
        shown = self.bytes.decode("utf-8", "replace")
        return re.sub(r"\x1b\[[0-9;?]*[A-Za-z]|\r|\n", "", re.sub(r"\x1b\[\d*C", " ", shown))

    def shows(self, pattern):
        try:
            until(pattern, lambda: re.search(pattern, self.text()))
        except AssertionError as error:
            raise AssertionError(f"{error} in: {self.text()}") from None
        return re.search(pattern, self.text())

    def type(self, keys):
        os.write(self.terminal, keys)


def paths_with_spaces_and_accents():
    shutil.copytree(HOME / "examples" / "ripple-sweep", WORK / "mein Prüfling")
    assert "1 passed" in canbench("run", "mein Prüfling", "--out", "Ergebnis à")
    assert "data:image/png" in (WORK / "Ergebnis à" / "report.html").read_text(encoding="utf-8")
    assert "nothing.eds" in canbench("eds", "info", "nothing.eds", status=2)


def the_first_command_leaves_a_class_archive():
    # The runtime has no archive of its own, so a shared class can come only from ours.
    def is_used():
        os.environ["CANBENCH_JAVA_OPTIONS"] = "-Xlog:class+load"
        try:
            return "java.lang.Object source: shared" in canbench("--version")
        finally:
            del os.environ["CANBENCH_JAVA_OPTIONS"]

    until("start from the archive", is_used)


def signs_on_the_console_and_in_a_file():
    (WORK / "signs.seq").write_text('test "Signs" { print "4 µs at 20 °C, 3 Ω" }\n', encoding="utf-8")
    assert "4 µs at 20 °C, 3 Ω" in canbench("run", "signs.seq")
    Console(command("run", "signs.seq")).shows("4 µs at 20 °C, 3 Ω.*Report")


def ctrl_c_reaches_the_safe_state():
    shutil.copy(HOME / "examples" / "ripple-sweep" / "lab.bench", WORK)
    (WORK / "held.seq").write_text(SWITCH_ON)
    server = Console(command("sim", "lab.bench", "--serve", "127.0.0.1:0"))
    bus = "socketcand://127.0.0.1:%s" % server.shows(r"127\.0\.0\.1:(\d+)/").group(1)

    def supply_is_on():
        return int(canbench("sdo", "read", "1", "2023", "--type", "u16", "--bus", bus + "/main")) & 1

    run = Console(command("run", "held.seq", "--bus", bus))
    run.shows("all on")
    run.type(b"\x03")
    run.shows("state confirmed")
    assert not supply_is_on()
    server.type(b"\x03")


def saving_over_an_open_file():
    file = WORK / "held.eds"
    shutil.copy(next(HOME.glob("examples/*/*.eds")), file)
    before = file.read_bytes()
    (WORK / "hold.cmd").write_text("@echo holding\r\n@set /p line=>>held.eds\r\n@echo let go\r\n")
    holder = Console(["wine", "cmd", "/c", "hold.cmd"])
    holder.shows("holding")
    save = ("eds", "set", "held.eds", "DeviceInfo", "ProductName=Neu")
    assert "another program has it open" in canbench(*save, status=2)
    assert file.read_bytes() == before and not list(WORK.glob(".held.eds*"))
    holder.type(b"\r")
    holder.shows("let go")
    canbench(*save)
    assert b"ProductName=Neu" in file.read_bytes()


def windows():
    def xdotool(*words):
        return subprocess.run(["xdotool", *words], capture_output=True, text=True).stdout.split("\n")[:-1]

    found = xdotool("search", "--onlyvisible", "--name", ".")
    return [name for window in found for name in xdotool("getwindowname", window)]


def a_double_click_opens_the_workbench_and_leaves_no_console():
    workspace = WORK / "Arbeit ö"
    os.environ["CANBENCH_WORKSPACE"] = on_windows(workspace)
    # This is what the Explorer does with a file, and it opens a console for the script.
    subprocess.Popen(["wine", "start", "/unix", str(HOME / "canbench.cmd")])
    until("welcome page alone", lambda: [name[:7] for name in windows()] == ["Welcome"])
    time.sleep(3)
    subprocess.run(["xdotool", "key", "space"], check=True)
    junit = workspace / "ripple-sweep" / "canbench-results" / "junit.xml"
    until("result of the example", lambda: junit.exists() and "state confirmed" in junit.read_text())
    assert 'failures="0" errors="0"' in junit.read_text()
    time.sleep(3)
    if "CANBENCH_SCREENSHOT" in os.environ:
        subprocess.run(["import", "-window", "root", os.environ["CANBENCH_SCREENSHOT"]], check=True)
    subprocess.run(["xdotool", "key", "ctrl+q"], check=True)
    until("end of the workbench", lambda: not windows())
    log = workspace / ".metadata" / ".log"
    assert not log.exists(), log.read_text()


for folder in (PARENT, WORK):
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
zipfile.ZipFile(sys.argv[1]).extractall(PARENT)
HOME = next(PARENT.iterdir())
os.environ["WINEPATH"] = on_windows(HOME)
manager = subprocess.Popen(["openbox"], stderr=subprocess.DEVNULL)
failures = 0
for check in (
    paths_with_spaces_and_accents,
    the_first_command_leaves_a_class_archive,
    signs_on_the_console_and_in_a_file,
    ctrl_c_reaches_the_safe_state,
    saving_over_an_open_file,
    a_double_click_opens_the_workbench_and_leaves_no_console,
):
    title = check.__name__.replace("_", " ")
    try:
        check()
        print("passed:", title, flush=True)
    except (AssertionError, subprocess.SubprocessError, ValueError) as error:
        failures += 1
        print("FAILED:", title + ":", error, flush=True)
subprocess.run(["wineserver", "-k"])
manager.terminate()
sys.exit(1 if failures else 0)
