//! Reads the autopilot's parameters, of which an unknown one gets no answer at all.

/// Times that a name is asked for, and the ticks allowed for each answer.
const TRIES: u8 = 5;
pub(super) const ANSWER_TICKS: u64 = 5;

struct Entry {
    name: String,
    value: Option<f32>,
    tries_left: u8,
    due_at: u64,
    /// Whether it has been answered, or given up on, once.
    is_settled: bool,
}

#[derive(Default)]
pub(super) struct Parameters {
    entries: Vec<Entry>,
    has_changed: bool,
}

impl Parameters {
    /// The value of `name` if it is known. The first call has it asked for.
    pub fn get(&mut self, name: &str) -> Option<f32> {
        if let Some(entry) = self.entries.iter().find(|entry| entry.name == name) {
            return entry.value;
        }
        self.entries.push(Entry {
            name: name.to_owned(),
            value: None,
            tries_left: TRIES,
            due_at: 0,
            is_settled: false,
        });
        None
    }

    /// A parameter that is a whole number.
    pub fn whole(&mut self, name: &str) -> Option<i32> {
        self.get(name).map(|value| value as i32)
    }

    pub fn handle_value(&mut self, name: &str, value: f32) {
        if let Some(entry) = self.entries.iter_mut().find(|entry| entry.name == name) {
            self.has_changed |= entry.value != Some(value);
            (entry.value, entry.tries_left, entry.is_settled) = (Some(value), 0, true);
        }
    }

    /// The next name to ask for in this tick.
    pub fn poll_question(&mut self, tick: u64) -> Option<&str> {
        let mut due = self.entries.iter_mut().filter(|entry| entry.due_at <= tick);
        let entry = due.find_map(|entry| {
            if entry.tries_left == 0 && !entry.is_settled {
                (entry.is_settled, self.has_changed) = (true, true);
            }
            (entry.tries_left > 0).then_some(entry)
        })?;
        (entry.tries_left, entry.due_at) = (entry.tries_left - 1, tick + ANSWER_TICKS);
        Some(&entry.name)
    }

    /// Asks for everything once more, in case it has been changed.
    pub fn refresh(&mut self) {
        for entry in &mut self.entries {
            entry.tries_left = entry.tries_left.max(1);
        }
    }

    /// The same, but nothing that has a value counts as settled until it is answered.
    pub fn doubt(&mut self) {
        for entry in self
            .entries
            .iter_mut()
            .filter(|entry| entry.value.is_some())
        {
            (entry.tries_left, entry.is_settled) = (TRIES, false);
        }
    }

    pub fn is_settled(&self) -> bool {
        !self.has_changed
            && !self.entries.is_empty()
            && self.entries.iter().all(|entry| entry.is_settled)
    }

    /// Whether there is anything new to judge since the last call.
    pub fn poll_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed) || self.entries.is_empty()
    }
}
