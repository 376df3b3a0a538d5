//! The one table of diagnostics. A code keeps its meaning for good.

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The mission cannot be run.
    Error,
    /// It can, but probably does not do what was meant.
    Warning,
    /// Worth knowing.
    Note,
}

impl Severity {
    /// Its name in messages and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

macro_rules! codes {
    ($($id:literal $variant:ident)*) => {
        /// A kind of mistake.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code {
            $(#[doc = $id] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its stable ID, whose letter gives its severity.
            pub fn id(self) -> &'static str {
                match self {
                    $(Self::$variant => $id,)*
                }
            }
        }
    };
}

codes! {
    "E001" Syntax
    "E002" Limit
    "E003" Misplaced
    "E004" ArgumentCount
    "E005" NoInitial
    "E010" UnknownName
    "E011" Duplicate
    "E012" Circular
    "E020" Coordinate
    "E021" DecimalComma
    "E022" TooFar
    "E030" Outside
    "E031" Polygon
    "E032" NoRoute
    "E040" WrongKind
    "E041" WrongBank
    "E042" ReadOnly
    "E043" Units
    "E044" Range
    "E045" VehicleLacks
    "E046" Command
    "E050" NeverEnabled
    "W001" NoSafeArea
    "W002" UnknownAllow
    "W010" Unused
    "W020" NullIsland
    "W021" FarPoint
    "W030" ScanRoom
    "W031" TooTight
    "W032" NarrowPassage
    "W033" KeepOutStretches
    "W034" ScanLeftOut
    "W040" UnassignedStatus
    "W041" Rounded
    "W042" ProgramPath
    "W043" RemainderDropped
    "W050" NeverRuns
    "W051" StackGrows
    "W052" NeverWaits
    "W053" NeverChanges
    "W054" TimeoutLeftArmed
    "W055" FiresAtOnce
    "W056" Adrift
    "N010" SpareWaypoint
    "N030" Detour
}

/// The manual's page has one section a code, and `explain` prints from it.
const MANUAL: &str = include_str!("../../../docs/diagnostics.md");

impl Code {
    /// The code with this ID, in any letter case.
    pub fn with_id(id: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|code| code.id().eq_ignore_ascii_case(id))
    }

    /// How much it matters.
    pub fn severity(self) -> Severity {
        match self.id().as_bytes() {
            [b'E', ..] => Severity::Error,
            [b'W', ..] => Severity::Warning,
            _ => Severity::Note,
        }
    }

    /// Its section of the manual, in Markdown: a title line, the reason, and an example.
    pub fn explanation(self) -> &'static str {
        let mut sections = MANUAL.split("\n### ");
        let section = sections.find(|section| section.starts_with(self.id()));
        section
            .and_then(|section| section.split("\n## ").next())
            .unwrap_or_default()
            .trim_end()
    }
}
