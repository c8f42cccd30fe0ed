//! The nodes of the tree. Operands are evaluated left to right unless a node says otherwise.

use super::{
    Assign, BinaryOp, Block, Checkpoint, Comparison, Count, Each, FunctionId, If, LabelId, LocalId,
    Logic, LogicOp, Loop, Match, Pattern, Resume, Try, Type, UnaryOp, Var,
};
use crate::native::Native;
use crate::source::{Offset, Span};
use crate::stack::Node;
use crate::value::{Str, Value};

#[derive(Clone, Debug, Default)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// Where the operation itself is written, for a fault's `Site`: its operator, bracket or name.
    pub focus: Offset,
    /// A second place for the `Site`, for a dialect that blames some faults on an operand.
    pub blame: Offset,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Never changed at run time: a scalar, a string, a symbol or an immutable object.
    Constant(Value),
    Variable(Var),
    /// A function that captures nothing, as a value. It is the same value every time.
    Function(FunctionId),
    /// A function with the variables of this call that it shares from now on.
    Closure(FunctionId, Vec<LocalId>),
    List(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    /// The parts' texts joined into a string.
    Interpolate(Vec<Expr>),

    Unary(UnaryOp, Node<Expr>),
    Binary(BinaryOp, Node<Expr>, Node<Expr>),
    Compare(Comparison, Node<Expr>, Node<Expr>),
    /// `a < b <= c`: each operand is evaluated once, up to the first comparison that fails.
    CompareChain(Node<Expr>, Vec<(Comparison, Expr)>),
    Logic(LogicOp, Logic, Node<Expr>, Node<Expr>),
    /// The left value, or the right one if that is nil.
    Coalesce(Node<Expr>, Node<Expr>),
    Convert(Type, Node<Expr>),

    /// `object[key]`.
    Index(Node<Access<Expr>>),
    /// `object.key`, where the key is a string or symbol.
    Field(Node<Access<Value>>),
    /// `array(i, j)`, on a `Value::Array`.
    Element(Node<Expr>, Vec<Expr>),
    /// An optional link of this chain that meets nil skips all the rest of it, not only itself.
    OptionalChain(Node<Expr>),
    Call(Node<Call>),
    MethodCall(Node<MethodCall>),

    /// Makes a new variable, which earlier closures do not share. Its value is nil.
    Declare(LocalId, Node<Expr>),
    Assign(Node<Assign>),
    Block(Node<Block>),
    If(Node<If>),
    Match(Node<Match>),
    /// Whether the subject matches and the guard holds. A failure while testing means no.
    Matches(Node<Expr>, Node<Pattern>, Option<Node<Expr>>),
    Loop(Node<Loop>),
    Count(Node<Count>),
    Each(Node<Each>),
    /// Leaves a loop or a block, giving it a value.
    Break(LabelId, Option<Node<Expr>>),
    Continue(LabelId),
    Return(Option<Node<Expr>>),

    Label(LabelId),
    /// May enter any block but a part of a [`Try`] that has a FINALLY or a `Rethrow`.
    Goto(LabelId),
    /// Calls a label. The TRYs around it stay active in the subroutine.
    Gosub(LabelId),
    /// Goes back to the latest open GOSUB of this call, and then to the label if there is one. With
    /// none open it does nothing, so the lowering follows it with a return or a fault.
    ReturnFromSubroutine(Option<LabelId>),

    Throw(Node<Expr>),
    /// Throws again what the nearest enclosing catch arm caught.
    Rethrow,
    Try(Node<Try>),
    /// The operand's value, or nil if it throws.
    NilOnException(Node<Expr>),

    /// Pushes a resumable handler, which stays until it is popped or this call ends.
    PushHandler(LabelId),
    PopHandler,
    Resume(Node<Resume>),
    Checkpoint(Node<Checkpoint>),
}

#[derive(Clone, Debug)]
pub struct Access<Key> {
    pub object: Expr,
    pub key: Key,
    /// If the object is nil, so is the result, and the key is not evaluated.
    pub optional: bool,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Expr>,
    /// If the callee's value is nil, so is the result, and no argument is evaluated.
    pub optional: bool,
}

#[derive(Clone, Debug)]
pub enum Callee {
    /// A wrong number of arguments is an `Arity` fault, once they are evaluated.
    Function(FunctionId),
    Native(&'static Native),
    /// Evaluated before the arguments. `Semantics::call` resolves what is not a function.
    Value(Expr),
}

#[derive(Clone, Debug)]
pub struct MethodCall {
    pub receiver: Expr,
    pub method: Method,
    pub arguments: Vec<Expr>,
    /// If the receiver is nil, so is the result.
    pub optional: bool,
    /// For copy-on-write values. The receiver, if it is a variable or a part of one, is lent to the
    /// method and put back however the call ends; a captured variable is locked meanwhile. The
    /// order is then: the receiver's keys, the arguments, the receiver.
    pub by_reference: bool,
}

/// What a method's name could mean, as far as the lowering can tell. The first that applies is
/// called; an object as receiver, or nothing that applies, goes to `Semantics::method`.
#[derive(Clone, Debug)]
pub struct Method {
    pub name: Str,
    /// 1. What a map as receiver holds under the string `name`. If it is there but is no function,
    ///    `Semantics::method` decides.
    pub searches_map: bool,
    /// 2. This function, with the receiver as its receiver.
    pub function: Option<FunctionId>,
    /// 3. This, with the receiver as its first argument.
    pub native: Option<&'static Native>,
}

impl Default for ExprKind {
    fn default() -> Self {
        Self::Constant(Value::Nil)
    }
}

impl<Key> Access<Key> {
    pub fn new(object: Expr, key: Key, optional: bool) -> Self {
        Self {
            object,
            key,
            optional,
        }
    }
}

impl Method {
    /// A method that only `Semantics::method` can find.
    pub fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            searches_map: false,
            function: None,
            native: None,
        }
    }
}

impl MethodCall {
    pub fn new(receiver: Expr, method: Method, arguments: Vec<Expr>) -> Self {
        Self {
            receiver,
            method,
            arguments,
            optional: false,
            by_reference: false,
        }
    }

    /// A call of a library function that borrows its receiver.
    pub fn borrowing(
        receiver: Expr,
        name: &str,
        native: &'static Native,
        arguments: Vec<Expr>,
    ) -> Self {
        let method = Method {
            native: Some(native),
            ..Method::named(name)
        };
        Self {
            by_reference: true,
            ..Self::new(receiver, method, arguments)
        }
    }
}

impl Expr {
    pub fn is_constant(&self) -> bool {
        matches!(self.kind, ExprKind::Constant(_))
    }

    /// The local that this reads, if that is all it does.
    pub fn as_local(&self) -> Option<LocalId> {
        match self.kind {
            ExprKind::Variable(Var::Local(local)) => Some(local),
            _ => None,
        }
    }
}
