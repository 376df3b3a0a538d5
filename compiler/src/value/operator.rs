//! The operators: their types, and their folding.

use missionc_grammar::{Expr, Operator, Span};
use missionc_input::{Axis, Dimension};
use missionc_vm::{Comparison, Term};

use super::{Form, Kind, Typed, fixed_point};
use crate::Code;
use crate::resolve::Scope;

/// One side of an operator.
pub(super) type Operand = (Typed, Span);

impl Scope<'_> {
    pub(super) fn binary(&self, left: &Expr, operator: Operator, right: &Expr) -> Option<Typed> {
        let comparison = match operator {
            Operator::And | Operator::Or => {
                return self.logic(left, operator == Operator::Or, right);
            }
            Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide => {
                let (left, right) = self.operands(left, right)?;
                return self.arithmetic(left, operator, right);
            }
            Operator::Less => Comparison::Less,
            Operator::LessOrEqual => Comparison::LessOrEqual,
            Operator::Greater => Comparison::Greater,
            Operator::GreaterOrEqual => Comparison::GreaterOrEqual,
            Operator::Equal => Comparison::Equal,
            Operator::NotEqual => Comparison::NotEqual,
        };
        let (left, right) = self.operands(left, right)?;
        self.compare(left, comparison, right)
    }

    pub(super) fn negate(&self, inner: &Expr) -> Option<Typed> {
        let minus_one = Typed::constant(-1.0, Kind::Plain, true);
        self.arithmetic(
            (self.typed(inner)?, inner.span),
            Operator::Multiply,
            (minus_one, inner.span),
        )
    }

    pub(super) fn not(&self, inner: &Expr) -> Option<Typed> {
        let mut typed = self.truth(inner)?;
        match &mut typed.form {
            Form::Constant { whole, .. } => return Some(Typed::truth(*whole == 0.0)),
            Form::Code(terms) => terms.push(Term::Not),
        }
        Some(typed)
    }

    /// A condition. A bare register counts as true unless it is 0.
    pub(super) fn truth(&self, expr: &Expr) -> Option<Typed> {
        let mut typed = self.typed(expr)?;
        let help = match (&mut typed.form, typed.kind) {
            (_, Kind::Truth) => return Some(typed),
            (Form::Code(terms), kind) if typed.is_whole && !matches!(kind, Kind::Coordinate(_)) => {
                terms.extend([Term::Whole(0), Term::Compare(Comparison::NotEqual)]);
                typed.kind = Kind::Truth;
                return Some(typed);
            }
            (Form::Code(_), _) => "compare it with something",
            (Form::Constant { .. }, _) => {
                "for a length of time, `settimer(t0, …)` first and test `t0 > 0`; for ever is `true`"
            }
        };
        let message = format!(
            "expected a condition, and `{}` is a number",
            self.excerpt(expr.span)
        );
        self.sink
            .reject(Code::WrongKind.at(expr.span, message, help))
    }

    fn logic(&self, left: &Expr, is_or: bool, right: &Expr) -> Option<Typed> {
        let (left, right) = (self.truth(left), self.truth(right));
        let (left, right) = (left?, right?);
        let decides = |side: &Typed| side.value().map(|value| (value != 0.0) == is_or);
        Some(
            match (decides(&left), decides(&right), left.form, right.form) {
                (Some(true), ..) | (_, Some(true), ..) => Typed::truth(is_or),
                (.., Form::Code(mut terms), Form::Code(rest)) => {
                    let skip = rest.len() as u16;
                    terms.push(if is_or {
                        Term::OrElse(skip)
                    } else {
                        Term::AndThen(skip)
                    });
                    terms.extend(rest);
                    Typed::code(terms, Kind::Truth, true)
                }
                (.., Form::Code(terms), _) | (.., Form::Code(terms)) => {
                    Typed::code(terms, Kind::Truth, true)
                }
                _ => Typed::truth(!is_or),
            },
        )
    }

    /// Both sides. Beside `lat` or `lon`, a number in degrees is read as a coordinate.
    fn operands(&self, left: &Expr, right: &Expr) -> Option<(Operand, Operand)> {
        let is_swapped = self.literal(left).is_some();
        let (first, second) = if is_swapped {
            (right, left)
        } else {
            (left, right)
        };
        let typed = self.typed(first);
        let other = match (typed.as_ref().map(|typed| typed.kind), self.literal(second)) {
            (Some(Kind::Coordinate(axis)), Some((_, literal)))
                if literal.looks_like_coordinate() || !literal.suffix.is_empty() =>
            {
                self.coordinate_in_register_units(second, axis)
            }
            _ => self.typed(second),
        };
        let (mut typed, mut other) = (typed?, other?);
        if !(typed.is_whole && other.is_whole)
            && typed.kind != Kind::Truth
            && other.kind != Kind::Truth
        {
            (typed, other) = (typed.exact(), other.exact());
        }
        let (first, second) = ((typed, first.span), (other, second.span));
        Some(if is_swapped {
            (second, first)
        } else {
            (first, second)
        })
    }

    pub(super) fn coordinate_in_register_units(&self, expr: &Expr, axis: Axis) -> Option<Typed> {
        let units = (self.coordinate(expr, axis)? * 1e7).round();
        Some(Typed::constant(units, Kind::Coordinate(axis), true))
    }

    /// The kind of two things that are added or compared.
    fn common_kind(
        &self,
        (left, left_span): &Operand,
        (right, right_span): &Operand,
    ) -> Option<Kind> {
        let (a, b, span) = (
            left.kind.dimension(),
            right.kind.dimension(),
            left_span.to(*right_span),
        );
        let help = match (left.kind, right.kind) {
            (Kind::Plain, kind) | (kind, Kind::Plain) => return Some(kind),
            (Kind::Reading(_), _) | (_, Kind::Reading(_)) if a == b => {
                return Some(Kind::Reading(a));
            }
            _ if a == b => return Some(left.kind),
            (Kind::Raw, _) | (_, Kind::Raw) => {
                "a status register by number gives raw counts; use its name, which has a unit"
                    .to_owned()
            }
            (Kind::Coordinate(_), _) | (_, Kind::Coordinate(_)) => {
                "write a coordinate such as 41.15N".to_owned()
            }
            _ => format!(
                "give {} in {}",
                if left.value().is_some() { b } else { a },
                if left.value().is_some() { b } else { a }.unit_choices()
            ),
        };
        let (left, right) = (self.excerpt(*left_span), self.excerpt(*right_span));
        self.sink.reject(Code::Units.at(
            span,
            format!("`{left}` is {a}, and `{right}` is {b}"),
            help,
        ))
    }

    fn compare(&self, left: Operand, comparison: Comparison, right: Operand) -> Option<Typed> {
        self.common_kind(&left, &right)?;
        if (left.0.kind == Kind::Truth) != (right.0.kind == Kind::Truth)
            && left.0.value().or(right.0.value()).is_none()
        {
            return self.reject_truth(left.1.to(right.1));
        }
        self.check_bare_number(&left, &right)?;
        self.check_bare_number(&right, &left)?;
        self.check_remainder(&left, comparison, &right);
        if let (Some(a), Some(b)) = (left.0.value(), right.0.value()) {
            let [a, b] = [
                self.in_register_range(a, left.1)?,
                self.in_register_range(b, right.1)?,
            ]
            .map(fixed_point);
            return Some(Typed::truth(comparison.holds(a, b)));
        }
        let (mut terms, rest) = (self.terms(left.0, left.1)?, self.terms(right.0, right.1)?);
        if terms.len() == 1 && terms == rest {
            // `t0.eq.t0` is the paper's way to say "for ever".
            return Some(Typed::truth(comparison.holds(0, 0)));
        }
        terms.extend(rest.into_iter().chain([Term::Compare(comparison)]));
        Some(Typed::code(terms, Kind::Truth, true))
    }

    /// `wind_speed > 20` could be knots or m/s, and `lat > 41.15` is not in the register's unit.
    fn check_bare_number(&self, (reading, name): &Operand, (number, span): &Operand) -> Option<()> {
        let Some(value) = number
            .value()
            .filter(|&value| value != 0.0 && number.kind == Kind::Plain)
        else {
            return Some(());
        };
        let (message, spellings) = match reading.kind {
            Kind::Reading(dimension) if dimension != Dimension::NONE => {
                let spellings: Vec<_> = dimension
                    .units()
                    .map(|unit| format!("{value}{}", unit.symbol))
                    .collect();
                (
                    format!("is {dimension}, and `{}` has no unit", self.excerpt(*span)),
                    spellings,
                )
            }
            Kind::Coordinate(axis) if value.fract() != 0.0 || value.abs() <= axis.limit() => (
                format!(
                    "is in 1e-7 degrees, and `{}` looks like degrees",
                    self.excerpt(*span)
                ),
                vec![format!("{value}deg"), format!("{:.0}", value * 1e7)],
            ),
            _ => return Some(()),
        };
        self.sink.reject(
            Code::Units
                .at(
                    *span,
                    format!("`{}` {message}", self.excerpt(*name)),
                    format!("write `{}`", spellings.join("` or `")),
                )
                .replace_with(spellings),
        )
    }

    fn reject_truth<T>(&self, span: Span) -> Option<T> {
        self.sink.reject(Code::WrongKind.at(
            span,
            "a condition is not a number",
            "join conditions with `&&` or `||`",
        ))
    }

    fn arithmetic(&self, left: Operand, operator: Operator, right: Operand) -> Option<Typed> {
        let span = left.1.to(right.1);
        if left.0.kind == Kind::Truth || right.0.kind == Kind::Truth {
            return self.reject_truth(span);
        }
        let (a, b) = (left.0.kind, right.0.kind);
        let (term, kind): (_, Kind) = match operator {
            Operator::Multiply => (
                Term::Multiply,
                product_kind(a, b, a.dimension().times(b.dimension())),
            ),
            Operator::Divide => (
                Term::Divide,
                product_kind(a, b, a.dimension().over(b.dimension())),
            ),
            Operator::Add => (Term::Add, self.common_kind(&left, &right)?),
            _ => (Term::Subtract, self.common_kind(&left, &right)?),
        };
        // What is left of a coordinate after arithmetic may be a small difference.
        let kind = if matches!(kind, Kind::Coordinate(_)) && right.0.value().is_none() {
            Kind::Plain
        } else {
            kind
        };
        let is_whole = left.0.is_whole && right.0.is_whole;
        if term == Term::Divide && right.0.value() == Some(0.0) {
            return self.sink.reject(Code::Range.at(
                right.1,
                "division by zero",
                "divide by something else",
            ));
        }
        let truncates = is_whole && term == Term::Divide;
        if let (Form::Constant { whole: a, exact: x }, Form::Constant { whole: b, exact: y }) =
            (&left.0.form, &right.0.form)
        {
            let (whole, exact) = (apply(term, *a, *b), apply(term, *x, *y));
            let whole = if truncates { whole.trunc() } else { whole };
            self.in_register_range(whole.trunc(), span)?;
            let form = Form::Constant { whole, exact };
            return Some(Typed {
                form,
                kind,
                is_whole,
            });
        }
        let mut terms = self.terms(left.0, left.1)?;
        terms.extend(self.terms(right.0, right.1)?);
        terms.push(term);
        terms.extend(truncates.then_some(Term::Truncate));
        Some(Typed::code(terms, kind, is_whole))
    }
}

fn apply(term: Term, a: f64, b: f64) -> f64 {
    match term {
        Term::Add => a + b,
        Term::Subtract => a - b,
        Term::Multiply => a * b,
        _ => a / b,
    }
}

fn product_kind(a: Kind, b: Kind, dimension: Dimension) -> Kind {
    match (a, b) {
        _ if dimension == Dimension::NONE => Kind::Plain,
        (Kind::Reading(_), _) | (_, Kind::Reading(_)) => Kind::Reading(dimension),
        _ => Kind::Measure(dimension),
    }
}
