//! Every channel. Logs and `status` give a channel by its name, and images by its register, so
//! neither ever changes. The order of the rows means nothing.

use crate::ChannelInfo;
use crate::row::{estimate, navigation, runtime, sensor};

macro_rules! channels {
    ($($variant:ident = $row:expr;)*) => {
        /// A number that a vehicle measures or works out.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[expect(missing_docs, reason = "each row has its meaning")]
        pub enum Channel { $($variant,)* }

        impl Channel {
            /// Every channel.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its row of the table.
            #[inline(always)]
            pub const fn info(self) -> &'static ChannelInfo {
                match self { $(Self::$variant => const { &$row },)* }
            }

            /// Visits every channel without a loop, so that a tick pays only for the rows that concern it.
            #[inline(always)]
            pub fn each(visitor: &mut impl Visitor) {
                $(visitor.visit(Self::$variant);)*
            }
        }
    };
}

/// Work that is done for each channel in every tick.
pub trait Visitor {
    /// Mark it `#[inline(always)]`, and the row is known when it is compiled.
    fn visit(&mut self, channel: Channel);
}

#[rustfmt::skip]
channels! {
    Lat = navigation("lat", "deg", "Latitude").log_scale(1e9).whole_register(0, 10_000_000);
    Lon = navigation("lon", "deg", "Longitude").log_scale(1e9).whole_register(1, 10_000_000);
    Altitude = sensor("altitude", "m", -11_000.0, 11_000.0, "Height above the surface").register(2, 1000);
    Heading = navigation("heading", "deg", "True heading").register(3, 100);
    Course = estimate("course", "deg", "Course over ground").register(4, 100);
    Speed = estimate("speed", "m/s", "Speed over ground").register(5, 1000);
    Roll = sensor("roll", "deg", -180.0, 180.0, "Heel, positive to starboard").register(6, 100).stale_after(10);
    Pitch = sensor("pitch", "deg", -90.0, 90.0, "Pitch, positive bow up").register(7, 100);
    WindSpeed = estimate("wind_speed", "m/s", "Speed of the true wind").register(8, 1000).stale_after(10);
    WindFrom = estimate("wind_from", "deg", "Where the true wind comes from").register(9, 100);
    Depth = sensor("depth", "m", 0.0, 20_000.0, "Depth of the water").register(10, 1000).stale_after(10).in_scenario("water", "depth", 20.0);
    Battery = sensor("battery", "%", 0.0, 100.0, "Share of the battery left").register(11, 100).stale_after(10);
    Voltage = sensor("voltage", "V", 0.001, 1000.0, "Battery voltage").register(12, 1000).stale_after(10);
    EnergyUsed = sensor("energy_used", "Wh", 0.0, 2e6, "Energy drawn from the battery").register(13, 1000);
    TargetDistance = runtime("target_distance", "m", "Distance to the target, or to the station").register(14, 100);
    CrossTrack = runtime("cross_track", "m", "Distance from the leg, positive to its right").register(15, 100);
    Margin = runtime("margin", "m", "Distance to the safe area's edge, negative outside").register(16, 100);
    NoProgress = runtime("no_progress", "s", "Time since the vehicle last gained on its target").register(17, 10);
    FixAge = runtime("fix_age", "s", "Time since the last trusted position").register(18, 10);
    LinkAge = navigation("link_age", "s", "Time since the shore was last heard").register(19, 10);
    ExitStatus = runtime("exit_status", "", "Exit code of the last blocking external; -1 if cut off").register(20, 1);
    Rudder = sensor("rudder", "deg", -90.0, 90.0, "Rudder angle, positive when turning to starboard").register(21, 100).stale_after(10);
    Boom = sensor("boom", "deg", 0.0, 180.0, "Boom angle from the centreline").register(22, 100).stale_after(10);
    WaterTemperature = sensor("water_temperature", "°C", -5.0, 60.0, "Temperature of the water").register(23, 1000).stale_after(30).in_scenario("water", "temperature", 15.0);
    VelocityEast = navigation("velocity_east", "m/s", "Velocity over ground toward the east, from the GPS");
    VelocityNorth = navigation("velocity_north", "m/s", "Velocity over ground toward the north, from the GPS");
    AirForward = navigation("air_forward", "m/s", "Apparent wind, as the air's velocity toward the bow");
    AirStarboard = navigation("air_starboard", "m/s", "Apparent wind, as the air's velocity toward starboard");
    WindEast = navigation("wind_east", "m/s", "True wind toward the east, from an instrument that works it out");
    WindNorth = navigation("wind_north", "m/s", "True wind toward the north, from such an instrument");
    Climb = sensor("climb", "m/s", -60.0, 60.0, "Speed upward");
    BottomTrackEast = sensor("bottom_track_east", "m/s", -20.0, 20.0, "Velocity toward the east, from a Doppler log");
    BottomTrackNorth = sensor("bottom_track_north", "m/s", -20.0, 20.0, "Velocity toward the north, from a Doppler log");
}
