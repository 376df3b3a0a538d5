//! Expressions in the places that take them: conditions, amounts, integers and coordinates.

use std::ops::RangeInclusive;

use missionc_grammar::Expr;
use missionc_input::{Axis, Dimension, LiteralError};
use missionc_vm::Expr as Bytecode;

use super::{Kind, Typed};
use crate::Code;
use crate::resolve::Scope;

impl Scope<'_> {
    pub fn condition(&self, expr: &Expr) -> Option<Bytecode> {
        self.bytecode(self.truth(expr)?, expr.span)
    }

    /// An amount in the bare unit of `dimension`. A constant must lie in `range`.
    pub fn amount(
        &self,
        expr: &Expr,
        dimension: Dimension,
        range: RangeInclusive<f64>,
    ) -> Option<Bytecode> {
        self.bytecode(self.measured(expr, dimension, range)?, expr.span)
    }

    /// As [`amount`](Self::amount), where only a constant will do.
    pub fn fixed_amount(
        &self,
        expr: &Expr,
        dimension: Dimension,
        range: RangeInclusive<f64>,
    ) -> Option<f64> {
        self.require_constant(&self.measured(expr, dimension, range)?, expr.span)
    }

    fn measured(
        &self,
        expr: &Expr,
        wanted: Dimension,
        range: RangeInclusive<f64>,
    ) -> Option<Typed> {
        let typed = self.typed(expr)?;
        let (text, found) = (|| self.excerpt(expr.span), typed.kind.dimension());
        if typed.kind == Kind::Truth {
            let message = format!("expected {wanted}, and `{}` is a condition", text());
            return self.sink.reject(Code::WrongKind.at(
                expr.span,
                message,
                "check the order of the arguments",
            ));
        }
        if found != Dimension::NONE && found != wanted {
            let message = format!("expected {wanted}, and `{}` is {found}", text());
            return self.sink.reject(Code::Units.at(
                expr.span,
                message,
                format!("use {}", wanted.unit_choices()),
            ));
        }
        let typed = if wanted == Dimension::NONE {
            typed
        } else {
            typed.exact()
        };
        if typed.value().is_some_and(|value| !range.contains(&value)) {
            let (unit, least, most) = (wanted.symbol(), range.start(), range.end());
            let help = format!("it must be from {least}{unit} to {most}{unit}");
            return self.sink.reject(Code::Range.at(
                expr.span,
                format!("`{}` is out of range", text()),
                help,
            ));
        }
        Some(typed)
    }

    /// A whole number with no unit, such as a count.
    pub fn count(&self, expr: &Expr) -> Option<Bytecode> {
        let typed = self.measured(expr, Dimension::NONE, 0.0..=f64::from(i32::MAX))?;
        self.integer(typed, expr)
    }

    /// A value for a counter or a general register, in its bare unit.
    pub fn register_value(&self, expr: &Expr) -> Option<Bytecode> {
        let axis = self.literal(expr).and_then(|(_, literal)| {
            let is_coordinate = literal.looks_like_coordinate() && literal.quantity().is_err();
            let is_longitude = ["e", "w"].contains(&literal.suffix.to_lowercase().as_str());
            is_coordinate.then_some(if is_longitude {
                Axis::Longitude
            } else {
                Axis::Latitude
            })
        });
        let typed = match axis {
            Some(axis) => self.coordinate_in_register_units(expr, axis),
            None => self.typed(expr),
        };
        self.integer(typed?, expr)
    }

    fn integer(&self, typed: Typed, expr: &Expr) -> Option<Bytecode> {
        let Some(value) = typed
            .value()
            .filter(|value| (value - value.round()).abs() > 1e-9)
        else {
            return self.bytecode(typed, expr.span);
        };
        let text = self.excerpt(expr.span);
        let help = "scale it up first; a position for `follow` is written 41.15°N or 33.9°S";
        if typed.kind == Kind::Plain {
            let message = format!("`{text}` has a fraction, and a whole number is needed");
            return self.sink.reject(Code::Range.at(expr.span, message, help));
        }
        let message = format!(
            "a register holds whole numbers, so `{text}` becomes {}{}",
            value.round(),
            typed.kind.dimension().symbol()
        );
        self.sink.report(Code::Rounded.at(expr.span, message, help));
        self.bytecode(Typed::constant(value.round(), typed.kind, true), expr.span)
    }

    /// Whether a constant is 1 or `true`, as against 0 or `false`.
    pub fn switch(&self, expr: &Expr, help: &str) -> Option<bool> {
        let typed = self.typed(expr)?;
        match typed.value().filter(|_| typed.is_whole) {
            Some(value @ (0.0 | 1.0)) => Some(value == 1.0),
            _ => self
                .sink
                .reject(Code::Range.at(expr.span, "this must be 0 or 1", help)),
        }
    }

    /// A constant coordinate, in degrees.
    pub fn coordinate(&self, expr: &Expr, axis: Axis) -> Option<f64> {
        let Some((negated, literal)) = self.literal(expr) else {
            return self.fixed_amount(expr, Dimension::ANGLE, -axis.limit()..=axis.limit());
        };
        literal.coordinate(axis, negated).map_or_else(
            |error| {
                let (degrees, minutes) = ((literal.magnitude / 100.0).trunc(), literal.magnitude % 100.0);
                let code = if matches!(error, LiteralError::Comma(_)) { Code::DecimalComma } else { Code::Coordinate };
                let help = match error {
                    LiteralError::Comma(_) => format!("write `{}`", self.excerpt(expr.span).replace(',', ".")),
                    LiteralError::OutOfRange(_) if degrees >= 2.0 && degrees <= axis.limit() && minutes < 60.0 => {
                        format!("if that is degrees and minutes run together, write {degrees}°{minutes:.4}'")
                    }
                    _ => "write it as -8.6875, 8.6875W, 8°41.25'W or 8°41'15\"W".to_owned(),
                };
                self.sink.reject(code.at(expr.span, error, help))
            },
            Some,
        )
    }
}
