//! One namespace: things with a number or a name.

use std::cell::Cell;
use std::collections::HashMap;
use std::fmt;

use missionc_grammar::{Expr, ExprKind, Span};

/// How a mission refers to something.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Id {
    Number(u32),
    /// As it was typed.
    Name(String),
}

impl Id {
    pub fn of(expr: &Expr) -> Option<Self> {
        match &expr.kind {
            ExprKind::Name(name) if !name.starts_with('$') => Some(Self::Name(name.clone())),
            ExprKind::Number(literal) if literal.is_integer && literal.suffix.is_empty() => {
                (literal.magnitude <= f64::from(u32::MAX))
                    .then_some(Self::Number(literal.magnitude as u32))
            }
            _ => None,
        }
    }

    pub fn number(&self) -> Option<u32> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Name(_) => None,
        }
    }

    /// The name, or nothing for a number.
    pub fn name(&self) -> &str {
        match self {
            Self::Number(_) => "",
            Self::Name(name) => name,
        }
    }

    pub fn key(&self) -> String {
        self.to_string().to_lowercase()
    }

    /// Names ignore letter case.
    fn folded(&self) -> Self {
        match self {
            Self::Number(number) => Self::Number(*number),
            Self::Name(name) => Self::Name(name.to_lowercase()),
        }
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Name(name) => f.write_str(name),
        }
    }
}

pub(crate) struct Entry<T> {
    pub id: Id,
    /// The ID where it is defined.
    pub span: Span,
    pub is_used: Cell<bool>,
    pub item: T,
}

pub(crate) struct Table<T> {
    /// What one of its things is called.
    pub noun: &'static str,
    /// How to define one.
    pub definer: &'static str,
    pub entries: Vec<Entry<T>>,
    indices: HashMap<Id, usize>,
}

impl<T> Table<T> {
    pub fn new(noun: &'static str, definer: &'static str) -> Self {
        Self {
            noun,
            definer,
            entries: Vec::new(),
            indices: HashMap::new(),
        }
    }

    /// Adds an entry, or gives its ID back with the place of the one that has it already.
    pub fn define(&mut self, id: Id, span: Span, item: T) -> Result<(), (Id, Span)> {
        let index = *self
            .indices
            .entry(id.folded())
            .or_insert(self.entries.len());
        if let Some(earlier) = self.entries.get(index) {
            return Err((id, earlier.span));
        }
        let is_used = Cell::new(false);
        self.entries.push(Entry {
            id,
            span,
            is_used,
            item,
        });
        Ok(())
    }

    /// The index of the entry with this name, without counting that as a use.
    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.indices.get(&Id::Name(name.to_lowercase())).copied()
    }

    /// The index of the entry with this ID, which is thereby used.
    pub fn find_id(&self, id: &Id) -> Option<usize> {
        let index = *self.indices.get(&id.folded())?;
        self.entries[index].is_used.set(true);
        Some(index)
    }

    /// The same, for a name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.find_id(&Id::Name(name.to_owned()))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries
            .iter()
            .map(|entry| entry.id.name())
            .filter(|name| !name.is_empty())
    }

    /// Puts the entries in a new order. Indices given out before no longer hold.
    pub fn sort_by_key<K: Ord>(&mut self, key: impl FnMut(&Entry<T>) -> K) {
        self.entries.sort_by_cached_key(key);
        let keys = self.entries.iter().map(|entry| entry.id.folded());
        self.indices = keys.zip(0..).collect();
    }
}
