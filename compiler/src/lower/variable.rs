//! `setvar`, as a definition and as an action.

use missionc_grammar::{Call, Expr, ExprKind};
use missionc_input::{Dimension, nearest};
use missionc_vehicles::Variable;
use missionc_vm::Setting;

use super::Lowerer;
use crate::Code;
use crate::vocabulary::Definition;

impl Lowerer<'_> {
    pub(super) fn starting_settings(&mut self) {
        for call in self.scope.definitions(Definition::Variable) {
            let Some((variable, setting)) = self.setting(call, true) else {
                continue;
            };
            let settings = &mut self.lowered.settings;
            match settings
                .iter()
                .find(|(number, ..)| *number == variable as u8)
            {
                Some(&(.., first)) => {
                    self.scope.report_duplicate(
                        &format!("the starting value of `{}`", variable.info().name),
                        call.span,
                        first,
                    );
                }
                None => settings.push((variable as u8, setting, call.span)),
            }
        }
    }

    pub(super) fn setting(
        &self,
        call: &Call,
        must_be_constant: bool,
    ) -> Option<(Variable, Setting)> {
        let (scope, value) = (self.scope, &call.arguments[1]);
        let variable = self.variable(&call.arguments[0])?;
        let info = variable.info();
        if variable.takes_waypoint() {
            return Some((variable, Setting::Waypoint(scope.waypoint(value)?)));
        }
        let word = match &value.kind {
            ExprKind::Name(word) | ExprKind::Text(word)
                if scope.aliases.index_of(word).is_none() =>
            {
                word
            }
            _ => "",
        };
        if let Some(index) = variable.word(word) {
            return Some((variable, Setting::Word(index)));
        }
        let is_misspelt = word.len() > 2 && nearest(word, info.words.iter().copied()).is_some();
        let Some((dimension, range)) = info.amounts.filter(|_| !is_misspelt) else {
            return scope.reject_word("choice", word, value.span, info.words.to_vec());
        };
        if must_be_constant {
            scope.fixed_amount(value, dimension, range.clone())?;
        }
        if dimension == Dimension::SHARE {
            self.check_percentage(value)?;
        }
        Some((
            variable,
            Setting::Number(scope.amount(value, dimension, range)?),
        ))
    }

    /// A scenario takes 0.2 for 20 %. Here that would leave the boat a fifth of one per cent.
    fn check_percentage(&self, value: &Expr) -> Option<()> {
        match self.scope.literal(value) {
            Some((false, literal))
                if literal.suffix.is_empty()
                    && literal.magnitude > 0.0
                    && literal.magnitude < 1.0 =>
            {
                let [share, as_typed] = [
                    format!("{:.0}%", literal.magnitude * 100.0),
                    format!("{}%", literal.magnitude),
                ];
                let help = format!("write `{share}`, or `{as_typed}` if that is meant");
                self.scope.sink.reject(
                    Code::Units
                        .at(value.span, "this could be a fraction or a percentage", help)
                        .replace_with([share, as_typed]),
                )
            }
            _ => Some(()),
        }
    }

    fn variable(&self, expr: &Expr) -> Option<Variable> {
        let (scope, profile) = (self.scope, self.scope.profile());
        let name = scope.word(expr)?;
        let Some(variable) = Variable::named(name) else {
            let suitable = Variable::ALL
                .iter()
                .filter(|variable| variable.suits(profile));
            return scope.reject_word(
                "variable",
                name,
                expr.span,
                suitable.map(|variable| variable.info().name).collect(),
            );
        };
        match variable
            .info()
            .needs
            .filter(|&capability| !profile.can(capability))
        {
            None => Some(variable),
            Some(capability) => {
                let message = format!("the {} has no `{}`", profile.name, variable.info().name);
                let help = format!(
                    "it is for {}; remove it, or name another vehicle with `vehicle(…)`",
                    capability.holders()
                );
                scope
                    .sink
                    .reject(Code::VehicleLacks.at(expr.span, message, help))
            }
        }
    }
}
