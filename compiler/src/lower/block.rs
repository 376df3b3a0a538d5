//! Blocks and branches, as jumps.

use missionc_grammar::{Arm, Block, Call, Span, Statement};
use missionc_vm::{Expr, Instruction, Value};

use super::{Lowerer, Step};
use crate::vocabulary::Form;

impl Lowerer<'_> {
    pub(super) fn block(&mut self, block: &Block) {
        for statement in block {
            match statement {
                Statement::Call(call) => self.call(call),
                Statement::If { arms, otherwise } => self.branches(arms, otherwise),
                Statement::While(arm) => self.while_loop(arm),
                Statement::Repeat(arm) => self.repeat(arm),
            }
        }
    }

    pub(super) fn push(&mut self, instruction: Instruction, span: Span) -> usize {
        self.steps.push(Step { instruction, span });
        self.steps.len() - 1
    }

    fn here(&self) -> u32 {
        self.steps.len() as u32
    }

    /// Makes the jump at `index` land on the next instruction.
    fn land(&mut self, index: Option<usize>) {
        let here = self.here();
        if let Some(
            Instruction::Jump(target)
            | Instruction::JumpUnless(_, target)
            | Instruction::Repeat { exit: target, .. },
        ) = index.map(|index| &mut self.steps[index].instruction)
        {
            *target = here;
        }
    }

    /// The jump past what `condition` guards; none is needed if it always holds.
    fn skip_unless(&mut self, condition: Option<Expr>, span: Span) -> Option<usize> {
        let always_holds = |condition: &Expr| condition.as_constant().is_some_and(Value::is_true);
        let condition = condition.filter(|condition| !always_holds(condition))?;
        Some(self.push(Instruction::JumpUnless(condition, 0), span))
    }

    fn head<'c>(
        &self,
        head: &'c Call,
        name: &'static str,
        usage: &'static str,
    ) -> Option<&'c missionc_grammar::Expr> {
        let form = Form {
            name,
            usage,
            arity: 1..=1,
            meaning: "",
        };
        self.scope
            .has_arity(head, &form)
            .then(|| &head.arguments[0])
    }

    fn branches(&mut self, arms: &[Arm], otherwise: &Block) {
        let mut exits = Vec::new();
        for (index, Arm { head, body }) in arms.iter().enumerate() {
            let condition = self.head(head, "if", "if (condition) { … }");
            let skip = self.skip_unless(
                condition.and_then(|expr| self.scope.condition(expr)),
                head.span,
            );
            self.block(body);
            if index + 1 < arms.len() || !otherwise.is_empty() {
                exits.push(self.push(Instruction::Jump(0), head.span));
            }
            self.land(skip);
        }
        self.block(otherwise);
        exits.into_iter().for_each(|exit| self.land(Some(exit)));
    }

    /// The paper's `if(condition, a[, b])`.
    pub(super) fn choose_waypoint(&mut self, call: &Call) {
        let (scope, span) = (self.scope, call.span);
        let skip = self.skip_unless(scope.condition(&call.arguments[0]), span);
        let goto = |lowerer: &mut Self, target| {
            scope
                .waypoint(target)
                .map(|index| lowerer.push(Instruction::Goto(index), span))
        };
        goto(self, &call.arguments[1]);
        let Some(otherwise) = call.arguments.get(2) else {
            return self.land(skip);
        };
        let exit = self.push(Instruction::Jump(0), span);
        self.land(skip);
        goto(self, otherwise);
        self.land(Some(exit));
    }

    fn while_loop(&mut self, Arm { head, body }: &Arm) {
        let start = self.here();
        let condition = self.head(head, "while", "while (condition) { … }");
        let skip = self.skip_unless(
            condition.and_then(|expr| self.scope.condition(expr)),
            head.span,
        );
        self.block(body);
        self.push(Instruction::Jump(start), head.span);
        self.land(skip);
    }

    fn repeat(&mut self, Arm { head, body }: &Arm) {
        let count = self
            .head(head, "repeat", "repeat(count) { … }")
            .and_then(|expr| self.scope.count(expr));
        let count = count.unwrap_or(Expr::Whole(1));
        let open = self.push(Instruction::Repeat { count, exit: 0 }, head.span);
        self.block(body);
        self.push(
            Instruction::EndRepeat {
                body: open as u32 + 1,
            },
            head.span,
        );
        self.land(Some(open));
    }
}
