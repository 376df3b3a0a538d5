"""GPSBabel and GDAL read the tracks of a dry run, and find the same places in them."""

import csv
import io
import json
import subprocess
import tempfile
import unittest
from pathlib import Path

from boat import BINARIES, BUOY, DOCK

LABEL = "Pêche <b> & ]]> =1+1"
MISSION = f"""vehicle(lutra);
defabswpt(dock, {DOCK[0]}, {DOCK[1]}, "{LABEL}"); defabswpt(buoy, {BUOY[0]}, {BUOY[1]});
autosafearea(100m); setvar(home, dock); @initial {{ goto(buoy); }}"""


class Tracks(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "m.mission").write_text(MISSION, encoding="utf-8")
        for extension in ["csv", "gpx", "geojson", "kml"]:
            self.output(BINARIES / "missionc", "sim", "m.mission", "--track", f"t.{extension}")
        ticks = list(csv.DictReader(io.StringIO((self.folder / "t.csv").read_text())))
        seconds = ticks[:-1:10] + ticks[-1:]
        self.places = [(float(row["lon"]), float(row["lat"])) for row in seconds]

    def output(self, *command):
        run = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual((run.returncode, run.stderr), (0, ""), command)
        return run.stdout

    def gdal(self, *words):
        return json.loads(self.output("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", *words))

    def gpsbabel(self, kind, extension):
        words = ["-i", extension, "-f", f"t.{extension}", "-o", "unicsv,prec=7", "-F", "-"]
        return list(csv.DictReader(io.StringIO(self.output("gpsbabel", kind, *words))))

    def assert_is_the_track(self, places):
        self.assertEqual([(round(p[0], 7), round(p[1], 7)) for p in places], self.places)

    def test_gdal(self):
        for extension in ["geojson", "kml"]:
            features = self.gdal(f"t.{extension}")["features"]
            [line] = [it["geometry"] for it in features if it["geometry"]["type"] == "LineString"]
            self.assert_is_the_track(line["coordinates"])
            self.assertIn(LABEL, json.dumps(features, ensure_ascii=False))
        [track] = self.gdal("t.gpx", "tracks")["features"]
        self.assert_is_the_track(track["geometry"]["coordinates"][0])
        self.assertEqual(
            self.gdal("t.gpx", "waypoints")["features"][0]["properties"]["desc"], LABEL
        )
        rows = self.gdal("t.csv", "-oo", "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat")
        self.assertEqual(tuple(rows["features"][-1]["geometry"]["coordinates"]), self.places[-1])

    def test_exports(self):
        for extension, layer in [("gpx", ["waypoints"]), ("kml", []), ("geojson", [])]:
            self.output(BINARIES / "missionc", "export", "m.mission", "-o", f"e.{extension}")
            shapes = [it["geometry"] for it in self.gdal(f"e.{extension}", *layer)["features"]]
            self.assertEqual(shapes[0]["coordinates"][:2], [DOCK[1], DOCK[0]])
            self.assertEqual(shapes[-1]["type"], "Point" if layer else "Polygon")

    def test_gpsbabel(self):
        for extension in ["gpx", "kml"]:
            rows = self.gpsbabel("-t", extension)
            self.assert_is_the_track([(float(r["Longitude"]), float(r["Latitude"])) for r in rows])
        self.assertEqual(self.gpsbabel("-w", "gpx")[0]["Description"], LABEL)
        # GPSBabel takes a GeoJSON line for a route.
        rows = self.gpsbabel("-r", "geojson")
        places = [(float(r["Longitude"]), float(r["Latitude"])) for r in rows]
        self.assert_is_the_track(places[: len(self.places)])
