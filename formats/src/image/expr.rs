//! Expressions.

use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::{Register, Value};

/// An expression. The first two forms keep the paper's language small.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Expr {
    /// A whole number.
    Whole(i32),
    /// A register's raw value against a whole number.
    Test(Register, Comparison, i32),
    /// Anything else, in postfix order.
    Terms(Vec<Term>),
}

/// How two values are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Comparison {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
}

/// One step of a postfix expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Term {
    /// Pushes a whole number.
    Whole(i32),
    /// Pushes a number of millionths.
    Millionths(i64),
    /// Pushes a register's raw value.
    Load(Register),
    /// Pushes a named status register in its unit.
    LoadScaled(Register),
    /// Pops two and pushes their sum.
    Add,
    /// Pops two and pushes their difference.
    Subtract,
    /// Pops two and pushes their product.
    Multiply,
    /// Pops two and pushes their quotient; a zero divisor is a fault.
    Divide,
    /// Pops two and pushes 1 or 0.
    Compare(Comparison),
    /// Drops the top value's fraction.
    Truncate,
    /// Turns the top value's truth round.
    Not,
    /// If the top is false, keeps it and skips this many terms; else pops it.
    AndThen(u16),
    /// If the top is true, keeps it and skips this many terms; else pops it.
    OrElse(u16),
}

impl Comparison {
    /// Whether `left` and `right` compare this way.
    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
            Self::Equal => left == right,
            Self::NotEqual => left != right,
        }
    }

    /// Its operator.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Equal => "==",
            Self::NotEqual => "!=",
        }
    }
}

impl Expr {
    /// The expression for a constant.
    pub fn constant(value: Value) -> Self {
        if value.truncated() == value {
            Self::Whole(value.rounded())
        } else {
            Self::Terms([Term::Millionths(value.millionths())].into())
        }
    }

    /// Its value, if it is a constant.
    pub fn as_constant(&self) -> Option<Value> {
        match (self, self.terms()) {
            (Self::Whole(number), _) => Some(Value::whole(*number)),
            (_, [Term::Millionths(millionths)]) => Some(Value::from_millionths(*millionths)),
            _ => None,
        }
    }

    /// The registers that it reads.
    pub fn registers(&self) -> impl Iterator<Item = Register> {
        let tested = match self {
            Self::Test(register, ..) => Some(*register),
            _ => None,
        };
        let loaded = self.terms().iter().filter_map(|term| match term {
            Term::Load(register) | Term::LoadScaled(register) => Some(*register),
            _ => None,
        });
        tested.into_iter().chain(loaded)
    }

    /// Its terms, of which the first two forms have none.
    #[inline]
    pub fn terms(&self) -> &[Term] {
        match self {
            Self::Terms(terms) => terms,
            _ => &[],
        }
    }
}
