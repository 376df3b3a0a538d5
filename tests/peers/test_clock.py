"""libfaketime steps the wall clock under a running missiond."""

import json
import subprocess
import time
from pathlib import Path

from boat import BINARIES, BoatTest

LIBRARY = next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"))


class SteppedClock(BoatTest):
    def speak(self):
        pass

    def test_days_either_way_move_no_timer_and_leave_the_log_in_order(self):
        offset = self.folder / "offset"
        offset.write_text("+0")
        self.environment = {
            "LD_PRELOAD": str(LIBRARY),
            "FAKETIME_TIMESTAMP_FILE": str(offset),
            "FAKETIME_NO_CACHE": "1",
            "DONT_FAKE_MONOTONIC": "1",
        }
        self.launch("sim", None, "@initial { wait(6); inccounter(c0); }")
        began = time.monotonic()
        self.start()
        for days in (3, -3, 400):
            (self.folder / "draft").write_text(f"{days:+}d")
            (self.folder / "draft").replace(offset)
            seen = subprocess.check_output(["/bin/date", "+%s"], env=self.environment)
            self.assertAlmostEqual(int(seen), time.time() + days * 86400, delta=600)
            self.run_for(10)
        self.assertEqual(self.reach("finished")["registers"], {"c0": 1})
        # Only a least time is asserted, which no load on the machine can fail.
        self.assertGreater(time.monotonic() - began, 5.8)
        self.missionc("logs", "-o", "boat.log")
        replay = [BINARIES / "missionc", "replay", "boat.log", "--trace", "t.jsonl"]
        subprocess.run(replay, cwd=self.folder, check=True, capture_output=True)
        times = [json.loads(line)["t"] for line in (self.folder / "t.jsonl").read_text().split()]
        self.assertEqual((times, times[-1] - times[0]), (sorted(times), 6))
