//! Expressions and their evaluation.

use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use crate::{Fault, Register, RegisterFile, StatusRegister, Value, limits};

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

    pub(crate) fn terms(&self) -> &[Term] {
        match self {
            Self::Terms(terms) => terms,
            _ => &[],
        }
    }

    /// Works the expression out.
    ///
    /// # Errors
    /// On a division by zero.
    pub fn evaluate(&self, registers: &RegisterFile) -> Result<Value, Fault> {
        match self {
            Self::Whole(number) => Ok(Value::whole(*number)),
            Self::Test(register, comparison, number) => {
                Ok(comparison.holds(registers.read(*register), *number).into())
            }
            Self::Terms(terms) => evaluate_terms(terms, registers),
        }
    }
}

fn evaluate_terms(terms: &[Term], registers: &RegisterFile) -> Result<Value, Fault> {
    let mut operands = heapless::Vec::<Value, { limits::OPERANDS }>::new();
    let mut terms = terms.iter();
    while let Some(&term) = terms.next() {
        let mut pop = || operands.pop().ok_or(Fault::Corrupt);
        let result = match term {
            Term::Whole(number) => Value::whole(number),
            Term::Millionths(millionths) => Value::from_millionths(millionths),
            Term::Load(register) => Value::whole(registers.read(register)),
            Term::LoadScaled(register) => {
                let status = StatusRegister::of(register).ok_or(Fault::Corrupt)?;
                status.scaled(registers.read(register))
            }
            Term::Truncate => pop()?.truncated(),
            Term::Not => (!pop()?.is_true()).into(),
            Term::AndThen(skip) | Term::OrElse(skip) => {
                let left = pop()?;
                if left.is_true() == matches!(term, Term::AndThen(_)) {
                    continue;
                }
                terms.by_ref().take(skip.into()).for_each(drop);
                left
            }
            Term::Add | Term::Subtract | Term::Multiply | Term::Divide | Term::Compare(_) => {
                let (right, left) = (pop()?, pop()?);
                match term {
                    Term::Add => left.plus(right),
                    Term::Subtract => left.minus(right),
                    Term::Multiply => left.times(right),
                    Term::Compare(comparison) => comparison.holds(left, right).into(),
                    _ => left.over(right).ok_or(Fault::DivisionByZero)?,
                }
            }
        };
        operands.push(result).map_err(|_| Fault::Corrupt)?;
    }
    operands.pop().ok_or(Fault::Corrupt)
}
