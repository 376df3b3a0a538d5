//! The sentences of the channels that a vehicle declares for itself.
//!
//! A list with an item for each docked boat may need several sentences. After the address come
//! the list's number, the first boat and the items. They go round and round, so a lost one is
//! made up for. In any other list each item is a sentence.

use missionc_vehicles::{List, ListChannel, ListItems, Lists};

use super::own::Thousandths;
use super::{Fields, write_sentence};

/// The bytes of a sentence beside its items, and of one number of an item.
const FRAME_BYTES: usize = 21;
const NUMBER_BYTES: usize = 7;

/// Two are little for any line, and take a small lattice in one tick.
fn sentences_a_tick(boats: usize, in_a_sentence: usize, ticks: usize) -> usize {
    let all = boats.div_ceil(in_a_sentence);
    all.div_ceil(ticks).max(2).min(all)
}

/// The most bytes a tick that a channel takes.
pub(crate) fn bytes_a_tick(channel: &ListChannel, boats: usize) -> usize {
    let (sentences, items) = match channel.items {
        ListItems::OneForEachBoat {
            in_a_sentence,
            ticks,
        } => (sentences_a_tick(boats, in_a_sentence, ticks), in_a_sentence),
        ListItems::UpTo(most) => (most, 1),
    };
    sentences * (FRAME_BYTES + items * channel.item_length * NUMBER_BYTES)
}

/// Writes the part of `list` whose turn it is, so many ticks after the first.
pub fn write_list(out: &mut Vec<u8>, list: &List, turn: usize) {
    let ListChannel {
        sentence,
        item_length,
        items,
        ..
    } = *list.channel;
    let fields = |values: &[f64]| -> String {
        values
            .iter()
            .map(|&it| format!(",{}", Thousandths(it)))
            .collect()
    };
    let ListItems::OneForEachBoat {
        in_a_sentence,
        ticks,
    } = items
    else {
        let items = list.values.chunks(item_length);
        return items.for_each(|item| write_sentence(out, &format!("{sentence}{}", fields(item))));
    };
    let count = sentences_a_tick(list.values.len() / item_length, in_a_sentence, ticks);
    let parts = list.values.chunks(item_length * in_a_sentence).enumerate();
    let skipped = turn.wrapping_mul(count) % parts.len().max(1);
    for (index, values) in parts.cycle().skip(skipped).take(count) {
        write_sentence(
            out,
            &format!(
                "{sentence},{},{}{}",
                list.number,
                index * in_a_sentence,
                fields(values)
            ),
        );
    }
}

/// Puts lists together from their sentences.
pub struct ListReader {
    boats: usize,
    partial: Vec<PartialList>,
    complete: Lists,
}

struct PartialList {
    channel: &'static ListChannel,
    number: Option<u16>,
    values: Vec<Option<f64>>,
}

impl ListReader {
    /// For these channels of a vehicle of so many docked boats.
    pub fn new(channels: &'static [ListChannel], boats: usize) -> Self {
        let partial = |channel| PartialList {
            channel,
            number: None,
            values: Vec::new(),
        };
        Self {
            boats,
            partial: channels.iter().map(partial).collect(),
            complete: Lists::NONE,
        }
    }

    /// Takes any sentence.
    pub fn handle(&mut self, fields: &Fields<'_>) -> Option<()> {
        let partial = self
            .partial
            .iter_mut()
            .find(|it| it.channel.sentence == fields.text(0))?;
        let channel = partial.channel;
        let number = |index| fields.number(index).filter(|it| it.abs() < channel.limit);
        let list = match channel.items {
            ListItems::OneForEachBoat { .. } => {
                let (list_number, first) = (
                    fields.text(1).parse().ok()?,
                    fields.text(2).parse::<u16>().ok()?,
                );
                let given: Vec<_> = (3..=fields.count()).map(number).collect();
                if partial.number.replace(list_number) != Some(list_number) {
                    partial.values = vec![None; self.boats * channel.item_length];
                }
                let start = usize::from(first) * channel.item_length;
                partial
                    .values
                    .get_mut(start..start + given.len())?
                    .copy_from_slice(&given);
                let values = partial.values.iter().copied().collect::<Option<_>>()?;
                List {
                    channel,
                    number: partial.number.take()?,
                    values,
                }
            }
            ListItems::UpTo(most) => {
                let earlier = self.complete.get(channel).map_or(&[][..], |it| &it.values);
                (earlier.len() < most * channel.item_length).then_some(())?;
                let item: Vec<_> = (1..=channel.item_length)
                    .map(number)
                    .collect::<Option<_>>()?;
                channel.list([earlier, &item].concat())
            }
        };
        self.complete.insert(list);
        Some(())
    }

    /// The lists that have been completed since the last call.
    pub fn poll(&mut self) -> Lists {
        std::mem::take(&mut self.complete)
    }

    /// Forgets the lists that have come only in part.
    pub fn clear(&mut self) {
        self.partial.iter_mut().for_each(|it| it.number = None);
    }
}
