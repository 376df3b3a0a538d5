//! Counts a call's arguments, and sees through decimal commas.

use missionc_grammar::{Call, Expr, ExprKind};

use super::Scope;
use crate::vocabulary::Form;
use crate::{Code, Diagnostic};

impl Scope<'_> {
    /// Reports a call with the wrong number of arguments.
    pub fn has_arity(&self, call: &Call, form: &Form) -> bool {
        let count = call.arguments.len();
        if form.arity.contains(&count) && !self.has_number_for_label(call, form) {
            return true;
        }
        let (least, most) = (*form.arity.start(), *form.arity.end());
        let takes = match most - least {
            0 => format!("{least}"),
            1 => format!("{least} or {most}"),
            _ => format!("at least {least}"),
        };
        let plural = if most == 1 && least == 1 { "" } else { "s" };
        let message = format!(
            "`{}` takes {takes} argument{plural}, and has {count}",
            form.name
        );
        let miscount =
            || Code::ArgumentCount.at(call.span, message, format!("write `{}`", form.usage));
        self.sink
            .report(self.decimal_comma(call, form).unwrap_or_else(miscount));
        false
    }

    /// One decimal comma in a waypoint leaves the count right, with a number where the label goes.
    fn has_number_for_label(&self, call: &Call, form: &Form) -> bool {
        form.usage.contains("label") && self.decimal_comma(call, form).is_some()
    }

    /// A coordinate's decimal comma is still one after an editor has put a space behind it.
    fn decimal_comma(&self, call: &Call, form: &Form) -> Option<Diagnostic> {
        let with_spaces = || {
            self.rejoined(call, *form.arity.start(), 2)
                .filter(|_| form.usage.contains("lat, lon"))
        };
        self.rejoined(call, *form.arity.start(), 1)
            .or_else(with_spaces)
    }

    /// Joins numbers that are at most `gap` bytes apart, if that leaves the `wanted` count.
    fn rejoined(&self, call: &Call, wanted: usize, gap: usize) -> Option<Diagnostic> {
        let spelling = |expr: &Expr| &self.text[expr.span.range()];
        let is_label = |expr: &&Expr| matches!(expr.kind, ExprKind::Text(_));
        let labels = call.arguments.iter().skip(1).filter(is_label).count();
        let mut extra = (call.arguments.len() - labels)
            .checked_sub(wanted)
            .filter(|&extra| extra > 0)?;
        // From the right, since an ID comes first and is never a decimal.
        let (mut fixed, mut rest) = (Vec::new(), &call.arguments[..]);
        while let Some((last, before)) = rest.split_last() {
            let whole = before.last().filter(|whole| {
                let (whole_part, decimals) = (spelling(whole), spelling(last));
                extra > 0
                    && last.span.start - whole.span.end <= gap
                    && whole_part.ends_with(|c: char| c.is_ascii_digit())
                    && decimals.starts_with(|c: char| c.is_ascii_digit())
                    && !whole_part.contains(|c: char| c == '.' || c.is_alphabetic() && c != 'º')
                    && !decimals.contains('.')
            });
            fixed.push(whole.map_or(spelling(last).to_owned(), |whole| {
                format!("{}.{}", spelling(whole), spelling(last))
            }));
            extra -= usize::from(whole.is_some());
            rest = &before[..before.len() - usize::from(whole.is_some())];
        }
        fixed.reverse();
        let fixed = format!("{}({})", call.name.text, fixed.join(", "));
        let help = format!("write decimals with a point: `{fixed}`");
        (extra == 0).then(|| {
            Code::DecimalComma
                .at(call.span, "a decimal comma splits a number in two", help)
                .replace_with([fixed])
        })
    }
}
