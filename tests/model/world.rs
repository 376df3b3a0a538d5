//! A stand-in for the boat, in which each action takes a fixed number of ticks.

use missionc_vm::{ActionId, Ending, Fault, Host, Notice, Progress, Request};

/// What can be seen of a run. Blocking actions are numbered as they start.
#[derive(Clone, Debug, PartialEq)]
pub enum Happening {
    Started(Blocker),
    Ended(usize),
    Aborted(usize),
    Arrived(u16),
    /// Counted from the first event's routine, which follows `p`, `@initial` and the waypoints' lists.
    Fired(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Blocker {
    Goto(u16),
    Hold,
    Wait,
    External,
}

impl Blocker {
    /// The vehicle is always at waypoint 0 already.
    pub fn ticks(self) -> Option<usize> {
        match self {
            Self::Goto(waypoint) => Some(usize::from(waypoint) * 7),
            Self::External => Some(4),
            Self::Hold | Self::Wait => None,
        }
    }
}

#[derive(Default)]
pub struct World {
    pub tick: usize,
    pub happenings: Vec<Happening>,
    started: Vec<(Blocker, usize)>,
}

impl Host for World {
    fn start(&mut self, _: ActionId, request: Request<'_>) -> Result<(), Fault> {
        let blocker = match request {
            Request::Goto(waypoint) => Blocker::Goto(waypoint),
            Request::Hold => Blocker::Hold,
            Request::Run(_) => Blocker::External,
            _ => Blocker::Wait,
        };
        self.started.push((blocker, self.tick));
        self.happenings.push(Happening::Started(blocker));
        Ok(())
    }

    fn poll(&mut self, action: ActionId) -> Progress {
        match self.started[action.0 as usize] {
            (blocker, since)
                if blocker
                    .ticks()
                    .is_none_or(|ticks| self.tick < since + ticks) =>
            {
                Progress::Running
            }
            (Blocker::External, _) => Progress::Exited(0),
            _ => Progress::Arrived,
        }
    }

    fn end(&mut self, action: ActionId, ending: Ending) {
        let happening = if ending == Ending::Aborted {
            Happening::Aborted
        } else {
            Happening::Ended
        };
        self.happenings.push(happening(action.0 as usize));
    }

    fn notice(&mut self, notice: Notice) {
        match notice {
            Notice::Arrived(waypoint) => self.happenings.push(Happening::Arrived(waypoint)),
            Notice::Fired(routine) => self.happenings.push(Happening::Fired(usize::from(
                routine - 2 - crate::tree::WAYPOINTS,
            ))),
            _ => {}
        }
    }
}
