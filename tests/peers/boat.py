"""A real missiond on one side of a pseudo-terminal, for another's library on the other."""

import json
import os
import select
import subprocess
import tempfile
import time
import tty
import unittest
from pathlib import Path

BINARIES = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parents[2] / "target")) / "debug"
# Only a test that is going to fail waits this long.
PATIENCE = 120

# The buoy lies 200 m south of the dock, and both just west of Greenwich.
DOCK = (50.5, -0.5)
BUOY = (50.4982021, -0.5)
SITE = f"defabswpt(dock, {DOCK[0]}, {DOCK[1]}); defabswpt(buoy, {BUOY[0]}, {BUOY[1]});"


class BoatTest(unittest.TestCase):
    """Subclasses play the autopilot, in `speak` and `hear`."""

    environment = None

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def launch(self, protocol, level, mission="@initial { goto(buoy); }", vehicle="lutra"):
        self.line, theirs = os.openpty()
        self.addCleanup(os.close, self.line)
        self.addCleanup(os.close, theirs)
        tty.setraw(theirs)
        (self.folder / "m.mission").write_text(
            f"vehicle({vehicle}); {SITE} autosafearea(100m); {mission}"
        )
        wire = f'level = "{level}"\nport = "serial:{os.ttyname(theirs)}:115200"\n'
        (self.folder / "boat.toml").write_text(
            f'vehicle = "{vehicle}"\nlisten = "tcp:127.0.0.1:0"\n[autopilot]\n'
            f'protocol = "{protocol}"\n{wire if level else ""}'
        )
        keygen = [BINARIES / "missionc", "keygen", "-o", self.folder / "boat.key"]
        subprocess.run(keygen, check=True, capture_output=True)
        command = [BINARIES / "missiond", "--config", self.folder / "boat.toml"]
        daemon = self.enterContext(
            subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=self.environment)
        )
        self.addCleanup(daemon.kill)
        listening = next(line for line in daemon.stderr if line.startswith("listening on "))
        self.address = listening.split()[-1]

    def until(self, is_done):
        """Plays the autopilot until `is_done` gives something, and returns that."""
        deadline = time.monotonic() + PATIENCE
        while not (result := is_done()):
            self.assertLess(time.monotonic(), deadline)
            self.speak()
            time.sleep(0.1)
            while select.select([self.line], [], [], 0)[0]:
                self.hear(os.read(self.line, 4096))
        return result

    def run_for(self, ticks):
        counter = iter(range(ticks, -1, -1))
        self.until(lambda: next(counter) == 0)

    def missionc(self, *words):
        command = [BINARIES / "missionc", *words, "--to", self.address, "--key", "boat.key"]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, cwd=self.folder, stdout=pipe, stderr=pipe, text=True) as run:
            self.until(lambda: run.poll() is not None)
            return run.returncode, *run.communicate()

    def start(self):
        code, _, error = self.missionc("upload", "m.mission", "--start")
        self.assertEqual(code, 0, error)

    def status(self):
        return json.loads(self.missionc("status", "--json")[1])

    def reach(self, state):
        return self.until(lambda: (status := self.status())["state"] == state and status)
