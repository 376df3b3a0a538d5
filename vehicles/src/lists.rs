//! The channels that one kind of vehicle declares for itself. Each carries a list of numbers.
//!
//! The log, the NMEA link and the emulator carry any such channel, from its declaration alone.

use std::sync::Arc;

/// A reading or a command that only some vehicles have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ListChannel {
    /// Its name in logs.
    pub name: &'static str,
    /// The unit of its numbers.
    pub unit: &'static str,
    /// How many numbers make one item.
    pub item_length: usize,
    /// The size that no number reaches.
    pub limit: f64,
    /// The address of its NMEA sentence.
    pub sentence: &'static str,
    /// What its items are.
    pub items: ListItems,
}

/// What the items of a list are, which decides how a serial line carries it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ListItems {
    /// One for each docked boat. Only the whole list is of use, and a reading of it is needed to steer.
    OneForEachBoat {
        /// As many as fit in a sentence.
        in_a_sentence: usize,
        /// The ticks in which every item gets its turn on the line.
        ticks: usize,
    },
    /// Up to so many things that are sensed in a tick. Each is a sentence.
    UpTo(usize),
}

/// One value of a list channel.
#[derive(Clone, Debug, PartialEq)]
pub struct List {
    /// What it is a list of.
    pub channel: &'static ListChannel,
    /// For a command: it differs from that of the one before, and each is carried out once.
    pub number: u16,
    /// The items, one after the other.
    pub values: Arc<[f64]>,
}

impl ListChannel {
    /// A reading of this channel.
    pub fn list(&'static self, values: impl Into<Arc<[f64]>>) -> List {
        List {
            channel: self,
            number: 0,
            values: values.into(),
        }
    }
}

impl List {
    /// The number of the list after the one numbered `number`.
    pub fn number_after(number: u16) -> u16 {
        number % 999 + 1
    }
}

/// The lists of one tick: at most one for each channel.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lists(Vec<List>);

impl Lists {
    /// No list.
    pub const NONE: Self = Self(Vec::new());

    /// The list of `channel`, if there is one.
    pub fn get(&self, channel: &ListChannel) -> Option<&List> {
        self.0.iter().find(|list| list.channel.name == channel.name)
    }

    /// Adds a list, in place of any other of its channel.
    pub fn insert(&mut self, list: List) {
        self.0
            .retain(|other| other.channel.name != list.channel.name);
        self.0.push(list);
    }

    /// Every list.
    pub fn iter(&self) -> impl Iterator<Item = &List> {
        self.0.iter()
    }
}

impl FromIterator<List> for Lists {
    fn from_iter<I: IntoIterator<Item = List>>(given: I) -> Self {
        let mut lists = Self::NONE;
        given.into_iter().for_each(|list| lists.insert(list));
        lists
    }
}
