//! The one table of definitions, lists and actions.

use std::ops::RangeInclusive;

use missionc_vm::Bank;

/// A definition or an action.
#[derive(Clone, Debug)]
pub struct Form {
    /// Its name.
    pub name: &'static str,
    /// How a call of it is written.
    pub usage: &'static str,
    /// How many arguments it takes.
    pub arity: RangeInclusive<usize>,
    /// What it does, for the manual and for editors.
    pub meaning: &'static str,
}

const ANY: usize = usize::MAX;

impl Form {
    /// The definition or action called `name`, as it is at the top level or else in a list.
    pub fn named(name: &str, is_in_list: bool) -> Option<Self> {
        let (definition, action) = (
            Definition::named(name).map(Definition::form),
            Action::named(name).map(Action::form),
        );
        if is_in_list {
            action.or(definition)
        } else {
            definition.or(action)
        }
    }

    /// The names in its usage, without `…`.
    pub fn parameters(&self) -> Vec<&'static str> {
        let names = self.usage[self.name.len()..].split(['(', ')', '[', ']', ',', ' ', '…']);
        names.filter(|name| !name.is_empty()).collect()
    }

    /// The index among those of the parameter that takes an argument.
    pub fn parameter_of(&self, argument: usize) -> Option<usize> {
        (argument < *self.arity.end()).then(|| argument.min(self.parameters().len() - 1))
    }
}

macro_rules! forms {
    ($(#[$doc:meta])* $kind:ident { $($variant:ident $name:literal $parameters:literal $arity:expr, $meaning:literal;)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $kind {
            $(#[doc = $name] $variant,)*
        }

        impl $kind {
            /// Every one.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its row of the table.
            pub fn form(self) -> Form {
                match self {
                    $(Self::$variant => Form {
                        name: $name,
                        usage: concat!($name, "(", $parameters, ")"),
                        arity: $arity,
                        meaning: $meaning,
                    },)*
                }
            }

            /// The one called `name`, in any letter case.
            pub fn named(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|known| known.form().name.eq_ignore_ascii_case(name))
            }

            pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
                Self::ALL.iter().map(|known| known.form().name)
            }
        }
    };
}

forms! {
    /// What stands outside any list.
    Definition {
        AbsoluteWaypoint "defabswpt" "id, lat, lon[, \"label\"]" 3..=4,
            "A waypoint at a latitude and a longitude.";
        RelativeWaypoint "defindwpt" "id, waypoint, distance, bearing[, \"label\"]" 4..=5,
            "A waypoint that is measured from another.";
        AbsoluteCorner "defabssa" "id, lat, lon" 3..=3,
            "A corner of the safe area.";
        CornerFromCorner "defindsa" "id, corner, distance, bearing" 4..=4,
            "A corner that is measured from another.";
        CornerFromWaypoint "defindsw" "id, waypoint, distance, bearing" 4..=4,
            "A corner that is measured from a waypoint.";
        AutoSafeArea "autosafearea" "distance" 1..=1,
            "A safe area in place of corners: the box round all waypoints, grown by the distance.";
        KeepOut "defkeepout" "name, w1, w2, w3, …" 4..=ANY,
            "A polygon of waypoints to stay out of.";
        Altitude "defaltitude" "waypoint, height" 2..=2,
            "A waypoint's height above the surface, which is negative below it. A vehicle that cannot dive or fly takes only 0.";
        Register "defreg" "name, register" 2..=2,
            "A name for a register.";
        Constant "defconst" "name, value" 2..=2,
            "A name for a constant.";
        Vehicle "vehicle" "name" 1..=1,
            "The vehicle that the mission is for. `missionc vehicles` lists them, and `--vehicle` overrides this.";
        Variable "setvar" "variable, value" 2..=2,
            "A variable's starting value.";
    }
}

forms! {
    /// What stands in a list.
    Action {
        Goto "goto" "waypoint" 1..=1,
            "Goes to the waypoint. It ends when the vehicle enters the arrival radius.";
        GotoRelative "gotorel" "distance, bearing" 2..=2,
            "Goes to a point that is measured from where the action starts.";
        GotoWhile "whilegoto" "condition, waypoint" 2..=2,
            "Goes to the waypoint. It ends on arrival, or when the condition is false.";
        If "if" "condition, waypoint[, otherwise]" 2..=3,
            "Goes to the waypoint if the condition is true, and to `otherwise` if it is not. With no `otherwise` it then ends at once.";
        Follow "follow" "lat_register, lon_register, condition" 3..=3,
            "Follows a moving position until the condition is false. The registers hold 1e-7 degrees and are read every tick. While both are 0, the vehicle keeps station.";
        StationKeep "stationkeep" "radius, condition" 2..=2,
            "Stays inside a circle until the condition is false. The circle is centred where the action starts.";
        Scan "scanarea" "spacing, w1, w2, w3, …" 4..=ANY,
            "Runs parallel lines over a polygon, which may be concave. It ends with the last line.";
        Hold "hold" "[condition]" 0..=1,
            "Lets the vehicle **drift** until the next navigation action. It ends when the condition is false, and `hold()` does not block.";
        Steer "steer" "course, speed, condition" 3..=3,
            "Holds a course and a speed over ground until the condition is false. For a sailboat the speed is a ceiling.";
        Wait "wait" "time" 1..=1,
            "Ends when the time has passed.";
        External "external" "\"command\", mode" 2..=2,
            "Starts a program. In mode 1 it ends when the program exits, and the exit code goes to `exit_status`. Mode 0 does not block.";
        SetTimer "settimer" "timer, time" 2..=2,
            "Sets a timer, to a tenth of a second.";
        SetClock "setclock" "clock, time" 2..=2,
            "Sets a clock, to a tenth of a second.";
        SetCounter "setcounter" "counter, value" 2..=2,
            "Sets a counter.";
        Increment "inccounter" "counter" 1..=1,
            "Adds 1 to a counter.";
        Decrement "deccounter" "counter" 1..=1,
            "Takes 1 from a counter.";
        SetRegister "setregister" "register, value" 2..=2,
            "Sets any register but a status register. `41.15°N` stores 411500000, for `follow`.";
        Enable "enablecond" "event" 1..=1,
            "Switches on one event, or `all`.";
        Disable "disablecond" "event" 1..=1,
            "Switches off one event, or `all`.";
        SetVariable "setvar" "variable, value" 2..=2,
            "Changes a variable.";
        Abort "abort" "" 0..=0,
            "Ends the latest blocking action that has not ended.";
        AbortAll "abortall" "" 0..=0,
            "Drops every list beneath the one that is running.";
    }
}

impl Action {
    /// Whether its list may have to wait for it.
    pub fn can_block(self) -> bool {
        use Action::*;
        matches!(
            self,
            Goto | GotoRelative
                | GotoWhile
                | If
                | Follow
                | StationKeep
                | Scan
                | Hold
                | Steer
                | Wait
                | External
        )
    }
}

/// How each kind of list is written, and when it runs.
pub const LISTS: [(&str, &str); 4] = [
    ("@initial { … }", "Runs at the start."),
    (
        "@id { … }",
        "Runs when a `goto`, `whilegoto` or `if` arrives at that waypoint.",
    ),
    (
        "@when(id, condition) { … }",
        "Runs when the event is enabled and its condition becomes true.",
    ),
    (
        "proc name { … }",
        "Runs when `name()` is called, as part of the calling list. It cannot call itself.",
    ),
];

/// What the registers of a bank are for, and who writes them.
pub fn bank_meaning(bank: Bank) -> &'static str {
    match bank {
        Bank::Timer => {
            "Timers, which the mission sets. One that is set to n reads 0 exactly n seconds later, and stays there."
        }
        Bank::Clock => {
            "Clocks, which count seconds from the start, or from when the mission sets them."
        }
        Bank::Counter => "Counters, which the mission writes.",
        Bank::Status => {
            "Status registers, which the runtime writes. One that has no name reads 0, and is kept for a future sensor."
        }
        Bank::General => "General registers, which the mission and external programs write.",
    }
}
