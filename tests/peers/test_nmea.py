"""pynmea2 writes what missiond reads, and parses what it sends."""

import os

import pynmea2

from boat import BUOY, BoatTest


class Nmea(BoatTest):
    def setUp(self):
        super().setUp()
        self.pending, self.heard, self.mode = b"", [], "A"

    def speak(self):
        place = ("5030.000", "N", "00030.000", "W")
        sentences = [
            pynmea2.RMC("GP", "RMC", ("120000", "A", *place, "0.0", "", "010126", "", "")),
            pynmea2.HDG("HC", "HDG", ("100.0", "2.0", "W", "8.0", "W")),
            pynmea2.MWV("WI", "MWV", ("270.0", "R", "10.0", "N", "A")),
            pynmea2.DBT("SD", "DBT", ("23.0", "f", "7.0", "M", "3.8", "F")),
            pynmea2.XDR("II", "XDR", ("A", "-12.0", "D", "ROLL")),
            pynmea2.MTW("SD", "MTW", ("12.5", "C")),
            pynmea2.RSA("II", "RSA", ("5.0", "A", "", "V")),
            pynmea2.ProprietarySentence("MSN", ["S", self.mode, "77", "15.2", "", ""]),
        ]
        os.write(self.line, "".join(f"{sentence}\r\n" for sentence in sentences).encode())

    def hear(self, data):
        *lines, self.pending = (self.pending + data).split(b"\r\n")
        for line in lines:
            self.assertLessEqual(len(line) + 2, 82)
            self.heard.append(pynmea2.parse(line.decode(), check=True))

    def latest(self, kind):
        return self.until(lambda: [it for it in self.heard if isinstance(it, kind)])[-1]

    def test_its_sentences_reach_the_registers(self):
        names = ["heading", "wind_speed", "wind_from + 10deg", "depth", "roll", "rudder", "voltage"]
        copies = "".join(f"setregister(g{index}, {name});" for index, name in enumerate(names))
        self.launch("nmea", "actuators", f"@initial {{ {copies} }}", "sailboat")
        self.start()
        status = self.reach("finished")
        self.assertEqual((status["lat"], status["lon"]), (50.5, -0.5))
        self.assertEqual(status["battery_percent"], 77)
        self.assertEqual(status["sensors"]["water_temperature"]["value"], 12.5)
        self.assertEqual(list(status["registers"].values()), [90, 5, 10, 7, -12, 5, 15])

    def test_it_reads_our_course(self):
        self.launch("nmea", "steering")
        self.start()
        apb, rmb, xte = (self.latest(kind) for kind in (pynmea2.APB, pynmea2.RMB, pynmea2.XTE))
        self.assertEqual((float(apb.heading_to_dest), apb.heading_to_dest_type), (180, "T"))
        self.assertEqual((apb.status_gen, float(apb.cross_track_err_mag)), ("A", 0))
        self.assertAlmostEqual(pynmea2.dm_to_sd(rmb.dest_lat), BUOY[0], places=7)
        self.assertEqual((pynmea2.dm_to_sd(rmb.dest_lon), rmb.dest_lon_dir), (0.5, "W"))
        self.assertEqual((float(rmb.dest_range), float(rmb.dest_true_bearing)), (0.108, 180))
        self.assertEqual((xte.warning_flag, float(xte.cross_track_err_dist)), ("A", 0))

    def test_it_reads_our_thrusters_and_its_manual_mode_silences_us(self):
        self.launch("nmea", "actuators")
        self.start()
        self.reach("running")
        sentence = self.latest(pynmea2.ProprietarySentence)
        # From east to south is a turn to starboard, on the spot.
        self.assertEqual(sentence.manufacturer, "MSN")
        self.assertEqual(sentence.data, ["A", "port", "1.000", "starboard", "-1.000"])
        self.mode = "M"
        self.reach("manual")
        self.heard.clear()
        self.run_for(15)
        self.assertEqual(self.heard, [])
        self.mode = "A"
        self.reach("running")
