//! Works expressions out.

use crate::{Expr, Fault, RegisterFile, StatusRegister, Term, Value, limits};

impl RegisterFile {
    /// The value of an expression.
    ///
    /// # Errors
    /// On a division by zero.
    pub fn evaluate(&self, expr: &Expr) -> Result<Value, Fault> {
        match expr {
            Expr::Whole(number) => Ok(Value::whole(*number)),
            Expr::Test(register, comparison, number) => {
                Ok(comparison.holds(self.read(*register), *number).into())
            }
            Expr::Terms(terms) => evaluate_terms(terms, self),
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
