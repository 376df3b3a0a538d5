//! Types expressions, folds their constants, and turns them into bytecode.
//!
//! Every function here gives `None` after reporting an error, so that one
//! mistake is reported once.

mod argument;
mod name;
mod operator;
mod remainder;

use std::ops::RangeInclusive;

use missionc_grammar::{Expr, ExprKind, Span};
use missionc_input::{Axis, Dimension, Literal, LiteralError, UNITS, nearest};
use missionc_vm::{Register, Term, Value};

use crate::Code;
use crate::resolve::Scope;

pub(crate) const BEARINGS: RangeInclusive<f64> = -720.0..=720.0;
const REGISTER_RANGE: RangeInclusive<f64> = i32::MIN as f64..=i32::MAX as f64;

/// What a `defreg` or `defconst` name stands for.
#[derive(Clone, Debug)]
pub(crate) enum Meaning {
    /// With whether it was given as a named status register, and so has a unit.
    Register(Register, bool),
    /// Kept as typed, with its sign, since the place where it is used decides its suffix.
    Literal(bool, Literal),
    Constant(Typed),
}

#[derive(Clone, Debug)]
pub(crate) struct Typed {
    form: Form,
    kind: Kind,
    /// Whether it is made of integers only, so that dividing it drops the remainder.
    is_whole: bool,
}

#[derive(Clone, Debug)]
enum Form {
    /// `7 / 2` is 3 where a register takes it, and 3.5 where a distance does.
    Constant {
        whole: f64,
        exact: f64,
    },
    Code(Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Truth,
    /// A number with no unit, which takes the bare unit of whatever it meets.
    Plain,
    /// A number with a unit.
    Measure(Dimension),
    /// As `Measure`, from a named status register: a bare number cannot be compared with it.
    Reading(Dimension),
    /// A status register by number, in raw counts.
    Raw,
    /// `lat` or `lon`, in 1e-7 degrees.
    Coordinate(Axis),
}

impl Kind {
    fn dimension(self) -> Dimension {
        match self {
            Self::Measure(dimension) | Self::Reading(dimension) => dimension,
            _ => Dimension::NONE,
        }
    }
}

impl Typed {
    fn constant(value: f64, kind: Kind, is_whole: bool) -> Self {
        let (whole, exact) = (value, value);
        let form = Form::Constant { whole, exact };
        Self {
            form,
            kind,
            is_whole,
        }
    }

    fn truth(holds: bool) -> Self {
        Self::constant(f64::from(holds), Kind::Truth, true)
    }

    fn code(terms: Vec<Term>, kind: Kind, is_whole: bool) -> Self {
        let form = Form::Code(terms);
        Self {
            form,
            kind,
            is_whole,
        }
    }

    fn value(&self) -> Option<f64> {
        match self.form {
            Form::Constant { whole, .. } => Some(whole),
            Form::Code(_) => None,
        }
    }

    /// The same, with every division keeping its fraction.
    fn exact(mut self) -> Self {
        match &mut self.form {
            Form::Constant { whole, exact } => *whole = *exact,
            Form::Code(terms) => terms.retain(|term| *term != Term::Truncate),
        }
        self
    }
}

fn fixed_point(value: f64) -> Value {
    Value::from_millionths((value * Value::SCALE as f64).round() as i64)
}

impl Scope<'_> {
    fn typed(&self, expr: &Expr) -> Option<Typed> {
        match &expr.kind {
            ExprKind::Number(literal) => self.number(false, literal, expr.span),
            ExprKind::Name(name) => self.named_value(name, expr.span),
            ExprKind::Text(_) => self.sink.reject(Code::WrongKind.at(
                expr.span,
                "expected a value, and this is text",
                "remove the quotes",
            )),
            ExprKind::Negate(inner) => self.negate(inner),
            ExprKind::Not(inner) => self.not(inner),
            ExprKind::Binary(left, operator, right) => self.binary(left, *operator, right),
        }
    }

    fn number(&self, negated: bool, literal: &Literal, span: Span) -> Option<Typed> {
        let quantity = literal.quantity().map_err(|error| {
            let help = match &error {
                _ if literal.looks_like_coordinate() => "a coordinate can stand in a definition, beside `lat` or `lon`, or in `setregister`".to_owned(),
                LiteralError::UnknownUnit(suffix) => {
                    let symbols = || UNITS.iter().map(|unit| unit.symbol);
                    match nearest(suffix, symbols()).filter(|_| suffix.len() > 2) {
                        Some(meant) => format!("did you mean `{meant}`?"),
                        None => format!("the units are {}", symbols().collect::<Vec<_>>().join(" ")),
                    }
                }
                _ => "write it as a decimal number".to_owned(),
            };
            self.sink.report(Code::Units.at(span, error, help));
        });
        let quantity = quantity.ok()?;
        let kind = match quantity.dimension {
            Dimension::NONE => Kind::Plain,
            dimension => Kind::Measure(dimension),
        };
        let value = if negated {
            -quantity.value
        } else {
            quantity.value
        };
        Some(Typed::constant(
            value,
            kind,
            literal.is_integer && kind == Kind::Plain,
        ))
    }

    /// A number as it was typed, with whether a minus sign stands before it.
    pub fn literal<'s>(&'s self, expr: &'s Expr) -> Option<(bool, &'s Literal)> {
        match &expr.kind {
            ExprKind::Number(literal) => Some((false, literal)),
            ExprKind::Negate(inner) => self
                .literal(inner)
                .map(|(negated, literal)| (!negated, literal)),
            ExprKind::Name(name) => {
                match &self.aliases.entries[self.aliases.find(name)?].item.meaning {
                    Some(Meaning::Literal(negated, literal)) => Some((*negated, literal)),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn in_register_range(&self, value: f64, span: Span) -> Option<f64> {
        let help = if !REGISTER_RANGE.contains(&value) {
            "values run from -2147483648 to 2147483647"
        } else if value != 0.0 && !fixed_point(value).is_true() {
            "values are kept to six decimals"
        } else {
            return Some(value);
        };
        self.sink.reject(Code::Range.at(
            span,
            format!("`{}` does not fit in a register", self.excerpt(span)),
            help,
        ))
    }

    fn terms(&self, typed: Typed, span: Span) -> Option<Vec<Term>> {
        match typed.form {
            Form::Code(terms) => Some(terms),
            Form::Constant { whole, .. } => {
                let value = fixed_point(self.in_register_range(whole, span)?);
                let is_whole = value.truncated() == value;
                Some(vec![if is_whole {
                    Term::Whole(value.rounded())
                } else {
                    Term::Millionths(value.millionths())
                }])
            }
        }
    }

    fn bytecode(&self, typed: Typed, span: Span) -> Option<missionc_vm::Expr> {
        let terms = self.terms(typed, span)?;
        Some(match terms[..] {
            [Term::Whole(number)] => missionc_vm::Expr::Whole(number),
            [
                Term::Load(register),
                Term::Whole(number),
                Term::Compare(how),
            ] => missionc_vm::Expr::Test(register, how, number),
            _ => missionc_vm::Expr::Terms(terms),
        })
    }
}
