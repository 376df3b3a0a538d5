//! The one table of definitions and actions.

use std::ops::RangeInclusive;

/// A definition or an action.
#[derive(Clone, Debug)]
pub struct Form {
    /// Its name.
    pub name: &'static str,
    /// How a call of it is written.
    pub usage: &'static str,
    /// How many arguments it takes.
    pub arity: RangeInclusive<usize>,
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
    ($(#[$doc:meta])* $kind:ident { $($variant:ident $name:literal $parameters:literal $arity:expr;)* }) => {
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
        AbsoluteWaypoint "defabswpt" "id, lat, lon[, \"label\"]" 3..=4;
        RelativeWaypoint "defindwpt" "id, waypoint, distance, bearing[, \"label\"]" 4..=5;
        AbsoluteCorner "defabssa" "id, lat, lon" 3..=3;
        CornerFromCorner "defindsa" "id, corner, distance, bearing" 4..=4;
        CornerFromWaypoint "defindsw" "id, waypoint, distance, bearing" 4..=4;
        AutoSafeArea "autosafearea" "distance" 1..=1;
        KeepOut "defkeepout" "name, w1, w2, w3, …" 4..=ANY;
        Altitude "defaltitude" "waypoint, height" 2..=2;
        Register "defreg" "name, register" 2..=2;
        Constant "defconst" "name, value" 2..=2;
        Vehicle "vehicle" "name" 1..=1;
        Variable "setvar" "variable, value" 2..=2;
    }
}

forms! {
    /// What stands in a list.
    Action {
        Goto "goto" "waypoint" 1..=1;
        GotoRelative "gotorel" "distance, bearing" 2..=2;
        GotoWhile "whilegoto" "condition, waypoint" 2..=2;
        If "if" "condition, waypoint[, otherwise]" 2..=3;
        Follow "follow" "lat_register, lon_register, condition" 3..=3;
        StationKeep "stationkeep" "radius, condition" 2..=2;
        Scan "scanarea" "spacing, w1, w2, w3, …" 4..=ANY;
        Hold "hold" "[condition]" 0..=1;
        Steer "steer" "course, speed, condition" 3..=3;
        Wait "wait" "time" 1..=1;
        External "external" "\"command\", mode" 2..=2;
        SetTimer "settimer" "timer, time" 2..=2;
        SetClock "setclock" "clock, time" 2..=2;
        SetCounter "setcounter" "counter, value" 2..=2;
        Increment "inccounter" "counter" 1..=1;
        Decrement "deccounter" "counter" 1..=1;
        SetRegister "setregister" "register, value" 2..=2;
        Enable "enablecond" "event" 1..=1;
        Disable "disablecond" "event" 1..=1;
        SetVariable "setvar" "variable, value" 2..=2;
        Abort "abort" "" 0..=0;
        AbortAll "abortall" "" 0..=0;
    }
}
