//! The shared tree: a program with its names resolved and its structure intact.
//!
//! Every dialect lowers to this. The compiler turns it into bytecode, `check` analyses it, and
//! `translate` writes it out again. Everything is an [`Expr`]; a statement is one whose value
//! nobody uses.

mod build;
mod expr;
mod operator;
mod outline;
mod pattern;
mod statement;
mod walk;

use std::any::Any;
use std::rc::Rc;

use crate::source::Span;
use crate::value::{Str, Value};

pub use expr::{Access, Call, Callee, Expr, ExprKind, Method, MethodCall};
pub use operator::{BinaryOp, Comparison, Logic, LogicOp, Type, UnaryOp};
pub use pattern::{Arm, Match, PartAccess, Pattern};
pub use statement::{
    Assign, AssignOrder, Block, Branch, Checkpoint, Count, Each, If, Loop, Resume, Resumption, Try,
};

/// An index into [`Program::functions`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

/// An index into [`Program::globals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GlobalId(pub u32);

/// An index into [`Function::locals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalId(pub u32);

/// An index into [`Function::labels`]. It names a loop, a block, or a place to jump to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LabelId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Var {
    Local(LocalId),
    Global(GlobalId),
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub functions: Vec<Function>,
    /// Takes no arguments. Its value is the program's.
    pub main: FunctionId,
    pub globals: Vec<Variable>,
    /// What an embedder may call by name once `main` has run.
    pub exports: Vec<(Str, Export)>,
    pub comments: Vec<Comment>,
    /// Needed if a [`Pattern::Sequence`] or [`Pattern::Entries`] is used.
    pub part_access: Option<PartAccess>,
    /// How many GOSUBs one call may have open.
    pub subroutine_limit: usize,
    /// The dialect's own tables, for its library to find at run time in the program's `Unit`.
    pub attachment: Option<Rc<dyn Any>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Export {
    /// Several may share a name; the one that takes the given number of arguments is called.
    Function(FunctionId),
    /// Whatever this variable holds then.
    Global(GlobalId),
}

#[derive(Clone, Debug)]
pub struct Comment {
    /// Without its markers.
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FunctionKind {
    /// The top level of a script, module or evaluated text.
    TopLevel,
    #[default]
    Named,
    Anonymous,
    /// Added by the lowering. It has no frame in a backtrace.
    Hidden,
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    /// As the script spells it.
    pub name: Str,
    /// How the dialect's own reports name it, if that is more than `name`.
    pub signature: Option<Str>,
    pub kind: FunctionKind,
    pub span: Span,
    pub locals: Vec<Variable>,
    /// Names as written; empty for a loop that the script left unnamed.
    pub labels: Vec<Str>,
    pub receiver: Option<Receiver>,
    /// Those with a default come last.
    pub parameters: Vec<Parameter>,
    /// The last parameter is a list of all the remaining arguments, of which there may be none.
    pub gathers_rest: bool,
    /// The locals that stand for the variables of an [`ExprKind::Closure`], in its order.
    pub captures: Vec<LocalId>,
    /// Applies to each [`ExprKind::Return`] that has an operand.
    pub result: Typing,
    /// Its value is returned.
    pub body: Expr,
}

/// The object that a function was called on: `this`, `m`.
#[derive(Clone, Debug)]
pub struct Receiver {
    pub local: LocalId,
    /// Its value in a plain call. Without one, using it there is an `UnboundReceiver` fault.
    pub fallback: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub local: LocalId,
    /// Evaluated in the callee when the argument is missing.
    pub default: Option<Expr>,
    /// A conversion on entry only, which faults at `span`.
    pub converts_to: Option<Type>,
    pub span: Span,
}

/// What is declared about the values of a variable or result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Typing {
    #[default]
    Dynamic,
    /// The lowering has proved that it is always of this type.
    Known(Type),
    /// Everything stored is first converted, by the compiler's doing.
    Converted(Type),
}

#[derive(Clone, Debug, Default)]
pub struct Variable {
    /// As first spelled. Empty for a temporary of the lowering's own.
    pub name: Str,
    pub span: Span,
    pub typing: Typing,
    /// Its value from the start of the call or run; it must hold no container. A local without one
    /// is a parameter, a capture, or is declared before use. A global without one is unset, and
    /// reading an unset global is an `UndefinedName` fault. An unset local reads as it is.
    pub initial: Option<Value>,
    /// Storing into it or into any part of it is a `ReadOnly` fault. Declaring it is not.
    pub constant: bool,
    pub reach: Reach,
}

/// Who can see a variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reach {
    /// Only the tree, so the compiler may keep it in a register.
    #[default]
    Private,
    /// Library code too. It finds a global through the program's `Unit`. A local that is declared
    /// with a `Value::Cell` from library code stands for that cell.
    Library,
    /// Also later programs on the same machine that have such a global of this name: REPL entries.
    Session,
}

impl Program {
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }

    pub fn function_mut(&mut self, id: FunctionId) -> &mut Function {
        &mut self.functions[id.0 as usize]
    }

    pub fn global_mut(&mut self, id: GlobalId) -> &mut Variable {
        &mut self.globals[id.0 as usize]
    }

    pub fn global(&self, id: GlobalId) -> &Variable {
        &self.globals[id.0 as usize]
    }

    pub fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId(self.functions.len() as u32 - 1)
    }

    pub fn add_global(&mut self, variable: Variable) -> GlobalId {
        self.globals.push(variable);
        GlobalId(self.globals.len() as u32 - 1)
    }
}

impl Function {
    pub fn new(name: &str, kind: FunctionKind, span: Span) -> Self {
        Self {
            name: name.into(),
            kind,
            span,
            ..Self::default()
        }
    }

    pub fn label(&self, id: LabelId) -> &str {
        &self.labels[id.0 as usize]
    }

    pub fn local(&self, id: LocalId) -> &Variable {
        &self.locals[id.0 as usize]
    }

    pub fn add_local(&mut self, variable: Variable) -> LocalId {
        self.locals.push(variable);
        LocalId(self.locals.len() as u32 - 1)
    }

    /// Adds a local that stands for a variable of the function around this one.
    pub fn add_capture(&mut self, variable: Variable) -> LocalId {
        let local = self.add_local(variable);
        self.captures.push(local);
        local
    }

    /// Makes a local the next parameter, with no default and no conversion.
    pub fn add_parameter(&mut self, local: LocalId, span: Span) {
        self.parameters.push(Parameter::plain(local, span));
    }

    /// Adds to `steps` the declaration of a temporary that holds `value`, and gives a read of it.
    pub fn hold(&mut self, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        let span = value.span;
        let temporary = self.add_local(Variable::new("", span));
        steps.push(Expr::declare(temporary, value, span));
        Expr::local(temporary, span)
    }

    pub fn add_label(&mut self, name: &str) -> LabelId {
        self.labels.push(name.into());
        LabelId(self.labels.len() as u32 - 1)
    }
}

impl Variable {
    pub fn new(name: &str, span: Span) -> Self {
        Self {
            name: name.into(),
            span,
            typing: Typing::Dynamic,
            initial: None,
            constant: false,
            reach: Reach::Private,
        }
    }
}

impl Parameter {
    pub fn plain(local: LocalId, span: Span) -> Self {
        Self {
            local,
            default: None,
            converts_to: None,
            span,
        }
    }
}

impl Typing {
    pub fn ty(self) -> Option<Type> {
        match self {
            Self::Dynamic => None,
            Self::Known(ty) | Self::Converted(ty) => Some(ty),
        }
    }
}
