//! An event that nothing enables looks like a guard and is none.

use missionc_vm::{Instruction, Trigger};

use crate::Code;
use crate::lower::Lowered;
use crate::resolve::Scope;

pub(super) fn check(scope: &Scope<'_>, lowered: &Lowered, is_whole: bool) {
    let events = &scope.events.entries;
    let first_event = lowered.bodies.len() - events.len();
    let mut is_enabled = vec![false; events.len()];
    for (index, body) in lowered.bodies.iter().enumerate() {
        let own = index
            .checked_sub(first_event)
            .filter(|_| matches!(body.trigger, Trigger::When(..)));
        for step in &body.steps {
            let named = match step.instruction {
                Instruction::Enable(rank) => usize::from(rank)..usize::from(rank) + 1,
                Instruction::EnableAll => 0..events.len(),
                _ => continue,
            };
            named
                .filter(|&rank| Some(rank) != own)
                .for_each(|rank| is_enabled[rank] = true);
        }
    }
    for (event, _) in events
        .iter()
        .zip(is_enabled)
        .filter(|(_, is_enabled)| !is_enabled)
    {
        let may_be_unread = !is_whole
            && [event.id.key(), "all".to_owned()]
                .iter()
                .any(|word| scope.damaged.contains(word));
        if !may_be_unread && event.item.condition.is_some() {
            let message = format!(
                "event `{}` is never enabled, so it can never fire",
                event.id
            );
            let action = format!("enablecond({});", event.id);
            let help = format!("events start disabled: add `{action}` to `@initial`");
            scope.sink.report(
                Code::NeverEnabled
                    .at(event.span, message, help)
                    .offer(scope.first_action(&action)),
            );
        }
    }
}
