//! Expressions. A statement is one that is worth nil.

use std::rc::Rc;

use foldhash::HashSet;

use super::{FunctionId, Kinds, Label, Op, Type, VarId};
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Expr {
    pub node: Node,
    /// Evaluated in order, unless the node says otherwise.
    pub parts: Vec<Expr>,
    /// Empty inside a helper.
    pub span: Span,
    /// Inferred. `Type::NEVER` if it never finishes or is never reached.
    pub ty: Type,
    /// Inferred, for a call: whether an exception can come out of it.
    pub throws: bool,
    /// Given out afresh by each inference.
    pub id: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Literal {
    #[default]
    Nil,
    Unset,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(Rc<str>),
    Symbol(Rc<str>),
}

/// Why something cannot be kept, and what the author can do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    pub reason: String,
    pub way_round: String,
}

/// Each is shown with its parts.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Literal(Literal),
    Variable(VarId),
    Function(FunctionId),
    /// `[item...]`
    List,
    /// `[key, value, key, value...]`, with distinct keys.
    Map,
    /// `[operand...]`
    Op(Op),
    /// `[value]`
    Is(Kinds),
    /// `[value]`: the same value, as another flavour of its kind.
    As(Kinds),
    /// `[left, right]`, both booleans. The right is evaluated only if needed.
    And,
    Or,
    /// `[argument...]`, as many as the function has parameters.
    Call(FunctionId),
    /// `[function, argument...]`, likewise.
    CallValue,
    /// `[operand...]`: an expression in the target's own words, with `{0}`, `{1}` for the operands
    /// in order. It has no effects, and gives a value of these kinds, which is no container.
    Foreign(Rc<str>, Kinds),

    /// `[value]`
    Assign(VarId),
    /// `[item...]`. Worth the last, or nil.
    Block,
    /// `[condition, then, otherwise]`. Worth the branch taken.
    If,
    /// `[condition, body]`
    While(Label),
    /// `[variable, first, last, body]`, over integers by a step that is not zero. The bounds are
    /// evaluated once. The variable is not assigned in the body, nor read afterwards.
    Count(Label, i64),
    /// `[variable, list, body]`. It sees the list as it is at each pass if `live`, or else as it
    /// was at the start.
    Each {
        label: Label,
        live: bool,
    },
    /// `[body]`, which a `Break` can leave. Worth nil.
    Labeled(Label),
    Break(Label),
    Continue(Label),
    /// `[value]`
    Return,
    /// `[value]`
    Throw,
    /// `[body, variable, handler]`. Worth the body, or the handler.
    Try,

    /// If this can be reached, the script is refused.
    Refuse(Rc<Obstacle>),
    /// A stand-in that may be stored in a container. If it is read back, that is a `Need`.
    Unkept(Rc<str>),
    /// If this can be reached, translation starts again with the flag set. Worth nil.
    Need(Rc<str>),
    /// If this can be reached, there is a warning. Worth nil.
    Caveat(Rc<Obstacle>),
}

impl Default for Node {
    fn default() -> Self {
        Self::Literal(Literal::Nil)
    }
}

/// Two expressions are equal if they are written alike.
impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node && self.parts == other.parts
    }
}

impl Obstacle {
    /// The advice when there is no better.
    pub(crate) const PORT_BY_HAND: &str =
        "take this step out, translate the rest, and port the step by hand";

    pub fn new(reason: &str, way_round: &str) -> Rc<Self> {
        let reason = reason.to_owned();
        let way_round = way_round.to_owned();
        Rc::new(Self { reason, way_round })
    }
}

impl Node {
    /// Whether it can be part of an expression in every target.
    pub fn is_operand(&self) -> bool {
        use Node::*;
        match self {
            Op(op) => !op.is_statement(),
            Literal(_) | Variable(_) | Function(_) | List | Map | Is(_) | As(_) | And | Or => true,
            Call(_) | CallValue | Foreign(..) | Unkept(_) => true,
            _ => false,
        }
    }

    pub fn loop_label(&self) -> Option<Label> {
        match self {
            Self::While(label) | Self::Count(label, _) | Self::Each { label, .. } => Some(*label),
            _ => None,
        }
    }

    /// The label that it has, or jumps to.
    pub(crate) fn label_mut(&mut self) -> Option<&mut Label> {
        match self {
            Self::While(label)
            | Self::Count(label, _)
            | Self::Each { label, .. }
            | Self::Labeled(label) => Some(label),
            Self::Break(label) | Self::Continue(label) => Some(label),
            _ => None,
        }
    }

    /// Which part is a variable that the node assigns, rather than reads.
    pub fn binder(&self) -> Option<usize> {
        match self {
            Self::Count(..) | Self::Each { .. } => Some(0),
            Self::Try => Some(1),
            _ => None,
        }
    }
}

impl Expr {
    pub fn take(&mut self) -> Self {
        std::mem::take(self)
    }

    /// Takes the parts of a node that has exactly so many.
    pub fn take_parts<const N: usize>(&mut self) -> [Self; N] {
        let parts = std::mem::take(&mut self.parts);
        parts
            .try_into()
            .expect("a node has the parts that it documents")
    }

    pub fn as_variable(&self) -> Option<VarId> {
        match self.node {
            Node::Variable(id) => Some(id),
            _ => None,
        }
    }

    pub fn as_literal(&self) -> Option<&Literal> {
        match &self.node {
            Node::Literal(literal) => Some(literal),
            Node::As(_) => self.parts[0].as_literal(),
            _ => None,
        }
    }

    pub fn as_int(&self) -> Option<i64> {
        match self.as_literal()? {
            Literal::Int(number) => Some(*number),
            _ => None,
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match self.as_literal()? {
            Literal::Bool(truth) => Some(*truth),
            _ => None,
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        match &self.node {
            Node::Literal(Literal::Text(text)) => Some(text),
            _ => None,
        }
    }

    pub fn is_op(&self, op: Op) -> bool {
        matches!(self.node, Node::Op(own) if own == op)
    }

    /// Whether it is nil or an empty block.
    pub fn is_nothing(&self) -> bool {
        self.parts.is_empty() && matches!(self.node, Node::Block | Node::Literal(Literal::Nil))
    }

    /// The items of a block, or else the expression alone.
    pub fn statements(&self) -> &[Self] {
        match self.node {
            Node::Block => &self.parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The pieces of an `Op::Concat`, or else the text alone.
    pub fn pieces(&self) -> &[Self] {
        match self.node {
            Node::Op(Op::Concat) => &self.parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// The blocks of a flattened statement.
    pub fn blocks(&self) -> impl Iterator<Item = &Self> {
        self.parts.iter().filter(|part| part.node == Node::Block)
    }

    pub(crate) fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Self> {
        self.parts
            .iter_mut()
            .filter(|part| part.node == Node::Block)
    }

    /// The variable that it is, or selects a part of.
    pub fn root(&self) -> Option<VarId> {
        match self.node {
            Node::Op(op) if op.selects() => self.parts[0].root(),
            _ => self.as_variable(),
        }
    }

    /// The labels of the loops and blocks in it.
    pub fn labels(&self) -> HashSet<Label> {
        let mut labels = HashSet::default();
        self.walk(&mut |part| match part.node {
            Node::Labeled(label) => labels.extend([label]),
            _ => labels.extend(part.node.loop_label()),
        });
        labels
    }

    /// Whether it is a `Break` or a `Continue` for none of these labels.
    pub(crate) fn jumps_out_of(&self, labels: &HashSet<Label>) -> bool {
        matches!(self.node, Node::Break(label) | Node::Continue(label) if !labels.contains(&label))
    }

    /// Moves it, with all its parts, to a place in the script.
    pub fn placed(mut self, span: Span) -> Self {
        self.rewrite(&mut |part| part.span = span);
        self
    }

    /// Whether, by its form alone, control never comes out of its end.
    pub fn diverts(&self) -> bool {
        match &self.node {
            Node::Return | Node::Throw | Node::Break(_) | Node::Continue(_) => true,
            Node::Op(op) => matches!(op, Op::Exit | Op::Abort),
            Node::Block => self.parts.iter().rev().any(Self::diverts),
            Node::If => self.parts[1].diverts() && self.parts[2].diverts(),
            Node::Try => self.parts[0].diverts() && self.parts[2].diverts(),
            Node::While(label) => {
                self.parts[0].as_bool() == Some(true) && !self.contains(&Node::Break(*label))
            }
            _ => false,
        }
    }

    /// Whether it is a call, of a function or of a value.
    pub(crate) fn is_call(&self) -> bool {
        matches!(self.node, Node::Call(_) | Node::CallValue)
    }

    /// Whether it turns a number or a boolean into text.
    pub fn is_conversion_to_text(&self) -> bool {
        matches!(
            self.node,
            Node::Op(Op::IntText | Op::FloatText | Op::BoolText)
        )
    }

    /// `x`, if it is `x - 1`.
    pub fn as_one_less(&self) -> Option<&Self> {
        let is_one_less = self.is_op(Op::Subtract) && self.parts[1].as_int() == Some(1);
        is_one_less.then(|| &self.parts[0])
    }

    /// The variable of a loop or a handler.
    pub fn bound_variable(&self) -> Option<VarId> {
        self.parts[self.node.binder()?].as_variable()
    }

    /// The last part, which is the body of a loop and the handler of a `Try`.
    pub fn last_part(&self) -> &Self {
        &self.parts[self.parts.len() - 1]
    }

    /// Visits every node, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for part in &self.parts {
            part.walk(visit);
        }
    }

    /// Changes every node, parts first.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Self)) {
        for part in &mut self.parts {
            part.rewrite(change);
        }
        change(self);
    }

    pub fn any(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self) || self.parts.iter().any(|part| part.any(test))
    }

    pub fn has_call(&self) -> bool {
        self.any(&mut Self::is_call)
    }

    /// Whether it has more than so many nodes. It looks at no more than that.
    pub(crate) fn is_larger_than(&self, most: usize) -> bool {
        let mut count = 0;
        self.any(&mut |_| {
            count += 1;
            count > most
        })
    }

    pub fn contains(&self, node: &Node) -> bool {
        self.any(&mut |expr| expr.node == *node)
    }

    pub fn count(&self, mut test: impl FnMut(&Self) -> bool) -> usize {
        let mut count = 0;
        self.walk(&mut |expr| count += usize::from(test(expr)));
        count
    }

    /// The variable that the node itself reads or assigns.
    pub fn mentioned(&self) -> Option<VarId> {
        match self.node {
            Node::Variable(id) | Node::Assign(id) => Some(id),
            _ => None,
        }
    }

    pub fn mentions(&self, id: VarId) -> bool {
        self.any(&mut |expr| expr.mentioned() == Some(id))
    }

    pub fn rename(&mut self, mut renamed: impl FnMut(VarId) -> VarId) {
        self.rewrite(&mut |expr| {
            if let Node::Variable(id) | Node::Assign(id) = &mut expr.node {
                *id = renamed(*id);
            }
        });
    }
}
