//! Groups a flat run of operands and infix operators by precedence.

/// An infix operator.
pub trait Precedence<Operand>: Copy {
    /// Whether `a self b next c` means `(a self b) next c`.
    fn precedes(self, next: Self) -> bool;

    fn apply(self, left: Operand, right: Operand) -> Operand;
}

/// The operands that still wait for their right side, each binding tighter than the one before.
pub struct Chain<Operand, Operator>(Vec<(Operand, Operator)>);

impl<Operand, Operator> Default for Chain<Operand, Operator> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Operand, Operator: Precedence<Operand>> Chain<Operand, Operator> {
    /// Adds an operand and the operator after it.
    pub fn then(mut self, mut operand: Operand, next: Operator) -> Self {
        while let Some((left, operator)) = self.0.pop_if(|(_, waiting)| waiting.precedes(next)) {
            operand = operator.apply(left, operand);
        }
        self.0.push((operand, next));
        self
    }

    pub fn finish(self, last: Operand) -> Operand {
        let waiting = self.0.into_iter();
        waiting.rfold(last, |right, (left, operator)| operator.apply(left, right))
    }
}
