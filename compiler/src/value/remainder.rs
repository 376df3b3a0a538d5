//! Comparisons whose answer a division of whole numbers can change.

use missionc_vm::{Comparison, Term};

use super::operator::Operand;
use super::{Form, Kind, Typed};
use crate::Code;
use crate::resolve::Scope;

impl Scope<'_> {
    pub(super) fn check_remainder(&self, left: &Operand, comparison: Comparison, right: &Operand) {
        use Comparison::{Greater, GreaterOrEqual, Less, LessOrEqual};
        // A quotient reaches a whole number above 0 at the same moment, with its fraction or without.
        let sides = [
            (left, right, matches!(comparison, GreaterOrEqual | Less)),
            (right, left, matches!(comparison, LessOrEqual | Greater)),
        ];
        for ((side, span), (other, _), asks_if_reached) in sides {
            let is_threshold = asks_if_reached && other.value().is_some_and(|it| it > 0.0);
            if side.kind != Kind::Truth && side.loses_remainder(is_threshold) {
                self.sink.report(Code::RemainderDropped.at(
                    *span,
                    format!("`{}` divides whole numbers, so the remainder is dropped before the comparison", self.excerpt(*span)),
                    "to keep it, write one of the numbers with a decimal point, as in `/ 100.0`",
                ));
            }
        }
    }
}

impl Typed {
    /// `spares_last` leaves out a division that is the last step.
    fn loses_remainder(&self, spares_last: bool) -> bool {
        let terms = match &self.form {
            Form::Constant { whole, exact } => return whole != exact,
            Form::Code(terms) => terms,
        };
        (2..terms.len()).any(|index| match &terms[index - 2..] {
            [_, _, Term::Truncate] => !spares_last,
            // Multiplying back, as in `c0 / 2 * 2 == c0`, is how a mission asks for the remainder.
            [divisor, _, Term::Truncate, factor, Term::Multiply, ..] => divisor != factor,
            rest => rest[2] == Term::Truncate,
        })
    }
}
