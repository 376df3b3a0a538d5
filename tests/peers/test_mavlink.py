"""pymavlink writes what missiond reads, and parses what it sends."""

import math
import os
import time

from pymavlink.dialects.v20 import ardupilotmega as mavlink

from boat import DOCK, BoatTest

MANUAL, HOLD, GUIDED = 0, 4, 15
EKF_GOOD, EKF_LOST = 831, 167


class Mavlink(BoatTest):
    def setUp(self):
        super().setUp()
        self.link = mavlink.MAVLink(self, srcSystem=7, srcComponent=1)
        self.heard, self.mode, self.is_armed, self.ekf = [], MANUAL, False, EKF_GOOD
        self.booted, self.water = time.monotonic(), None
        self.parameters = {
            "SYSID_MYGCS": 253,
            "FS_GCS_ENABLE": 1,
            "FS_THR_ENABLE": 1,
            "RC_OVERRIDE_TIME": 3,
            "RC1_MIN": 1000,
            "RC1_REVERSED": 1,
            "PILOT_STEER_TYPE": 1,
        }

    def write(self, data):
        os.write(self.line, data)

    def speak(self):
        now = int((time.monotonic() - self.booted) * 1000)
        lat, lon = (round(degrees * 1e7) for degrees in DOCK)
        self.link.heartbeat_send(11, 3, 1 | 128 * self.is_armed, self.mode, 4)
        self.link.ekf_status_report_send(self.ekf, 0, 0, 0, 0, 0)
        self.link.global_position_int_send(now, lat, lon, 0, 0, 0, 0, 0, 9000)
        self.link.attitude_send(now, -0.2, 0, math.pi / 2, 0, 0, 0)
        self.link.sys_status_send(0, 0, 0, 0, 15200, -1, 77, 0, 0, 0, 0, 0, 0)
        self.link.wind_send(-90, 6, 0)
        if self.water:
            is_healthy, depth, temperature = self.water
            self.link.water_depth_send(now, 0, is_healthy, lat, lon, 0, 0, 0, 0, depth, temperature)

    def hear(self, data):
        for message in self.link.parse_buffer(data) or []:
            self.heard.append(message)
            kind = message.get_type()
            if kind == "PARAM_REQUEST_READ" and message.param_id in self.parameters:
                value = self.parameters[message.param_id]
                self.link.param_value_send(message.param_id.encode(), value, 9, 1, 0)
            elif kind == "COMMAND_LONG" and message.command == mavlink.MAV_CMD_DO_SET_MODE:
                self.mode = int(message.param2)
            elif kind == "COMMAND_LONG" and message.command == mavlink.MAV_CMD_COMPONENT_ARM_DISARM:
                self.assertEqual(message.param2, 0, "the arming checks must not be skipped")
                self.is_armed = message.param1 == 1

    def next(self, kind, is_wanted):
        self.heard.clear()
        return self.until(
            lambda: [it for it in self.heard if it.get_type() == kind and is_wanted(it)]
        )[0]

    def test_guided_steering_a_takeover_and_a_lost_position(self):
        copies = "setregister(g0, wind_from); setregister(g1, roll);"
        self.launch("mavlink", "steering", f"@initial {{ {copies} goto(buoy); }}")
        self.start()
        status = self.reach("running")
        self.assertEqual((status["lat"], status["lon"]), DOCK)
        self.assertEqual(status["battery_percent"], 77)
        self.assertEqual(status["registers"], {"g0": 270, "g1": -11})
        self.assertEqual((self.mode, self.is_armed), (GUIDED, True))
        target = self.next("SET_POSITION_TARGET_LOCAL_NED", lambda it: it.type_mask == 2535)
        self.assertEqual((target.get_srcSystem(), target.target_system, target.vy), (253, 7, 0))
        self.assertGreater(target.vx, 0)
        # The buoy is due south, and the bow points a little into the west wind.
        self.assertTrue(math.pi < target.yaw < math.pi + 0.1, target.yaw)

        self.mode = MANUAL
        self.reach("manual")
        self.heard.clear()
        self.run_for(30)
        self.assertEqual(self.mode, MANUAL)
        self.assertNotIn("SET_POSITION_TARGET_LOCAL_NED", [it.get_type() for it in self.heard])
        self.mode = GUIDED
        self.reach("running")

        self.ekf = EKF_LOST
        stop = self.next("SET_POSITION_TARGET_LOCAL_NED", lambda it: it.type_mask == 1511)
        self.assertEqual((stop.vx, stop.yaw_rate), (0, 0))
        self.missionc("stop")
        self.until(lambda: self.mode == HOLD)

    def test_depth_and_water_temperature_are_read_only_when_they_are_known(self):
        def read(name):
            return self.status()["sensors"].get(name, {}).get("value")

        self.water = (1, 4.5, 0)
        self.launch("mavlink", "steering")
        self.until(lambda: read("depth") == 4.5)
        self.assertIsNone(read("water_temperature"))
        self.water = (0, 99, 12.5)
        self.until(lambda: read("water_temperature") == 12.5)
        self.assertEqual(read("depth"), 4.5)

    def test_overrides_follow_the_radio_calibration(self):
        self.launch("mavlink", "actuators")
        self.start()
        sticks = self.next("RC_CHANNELS_OVERRIDE", lambda it: it.chan1_raw != 1500)
        # The port thruster is full ahead on a reversed channel, and the other full astern.
        self.assertEqual((sticks.chan1_raw, sticks.chan3_raw), (1000, 1100))
        self.assertEqual((sticks.chan8_raw, sticks.get_srcSystem()), (65535, 253))

    def test_a_runaway_set_up_is_refused(self):
        self.parameters["FS_THR_ENABLE"] = 0
        self.launch("mavlink", "actuators")
        self.missionc("upload", "m.mission")
        self.until(lambda: "FS_THR_ENABLE" in str(self.status()["warnings"]))
        code, _, error = self.missionc("start")
        self.assertEqual((code, "FS_THR_ENABLE" in error, self.is_armed), (1, True, False))
