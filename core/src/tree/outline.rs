//! The tree as indented text, a node to a line, for `dump --tree`.

use std::fmt::{self, Display, Formatter};

use super::{
    Arm, Callee, Expr, ExprKind, Function, FunctionId, FunctionKind, LabelId, Pattern, Program, Var,
};
use crate::source::Sources;
use crate::stack;
use crate::value::Value;

/// Deeper nodes give their depth as a number, so that a long chain does not take quadratic space.
const DEEPEST_INDENT: usize = 40;

impl Program {
    pub fn outline<'a>(&'a self, sources: &'a Sources) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            for function in &self.functions {
                let outline = Outline {
                    program: self,
                    function,
                    sources,
                };
                outline.write(f)?;
            }
            Ok(())
        })
    }
}

struct Outline<'a> {
    program: &'a Program,
    function: &'a Function,
    sources: &'a Sources,
}

impl Outline<'_> {
    fn write(&self, f: &mut Formatter) -> fmt::Result {
        let function = self.function;
        let parameters = function.parameters.iter();
        let parameters = listed(parameters.map(|it| self.variable(Var::Local(it.local))));
        match function.kind {
            FunctionKind::TopLevel => writeln!(f, "top level")?,
            _ => writeln!(f, "function {}({parameters})", function.name.as_str())?,
        }
        function
            .roots()
            .try_for_each(|root| self.write_node(f, root, 1))
    }

    fn write_node(&self, f: &mut Formatter, expr: &Expr, depth: usize) -> fmt::Result {
        let line = self.sources.line(expr.span.start);
        let indent = 2 * depth.min(DEEPEST_INDENT);
        write!(f, "{line:>5}{:indent$}", "")?;
        if depth > DEEPEST_INDENT {
            write!(f, "[{depth}] ")?;
        }
        writeln!(f, "{}", self.heading(&expr.kind).trim_end())?;
        let mut written = Ok(());
        stack::grow(|| {
            expr.for_each_child(&mut |child| {
                written = written.and_then(|()| self.write_node(f, child, depth + 1));
            });
        });
        written
    }

    /// What the node is, apart from its children.
    fn heading(&self, kind: &ExprKind) -> String {
        let label = |id: &LabelId| self.label(*id);
        match kind {
            ExprKind::Constant(value) => constant(value),
            ExprKind::Variable(var) => self.variable(*var),
            ExprKind::Function(id) => format!("function {}", self.name(*id)),
            ExprKind::Closure(id, captures) => {
                let captures = captures.iter().map(|it| self.variable(Var::Local(*it)));
                format!("closure {} over ({})", self.name(*id), listed(captures))
            }
            ExprKind::List(_) => "list".into(),
            ExprKind::Map(_) => "map".into(),
            ExprKind::Interpolate(_) => "interpolate".into(),
            ExprKind::Unary(op, _) => format!("{op:?}"),
            ExprKind::Binary(op, ..) => format!("{op:?}"),
            ExprKind::Compare(op, ..) => format!("{op:?}"),
            ExprKind::CompareChain(_, rest) => listed(rest.iter().map(|(op, _)| format!("{op:?}"))),
            ExprKind::Logic(op, ..) => format!("{op:?}"),
            ExprKind::Coalesce(..) => "coalesce".into(),
            ExprKind::Convert(ty, _) => format!("convert to {ty:?}"),
            ExprKind::Index(_) => "index".into(),
            ExprKind::Field(access) => format!("field {}", constant(&access.key)),
            ExprKind::Element(..) => "element".into(),
            ExprKind::OptionalChain(_) => "optional chain".into(),
            ExprKind::Call(call) => match &call.callee {
                Callee::Function(id) => format!("call {}", self.name(*id)),
                Callee::Native(native) => format!("call native {}", native.name),
                Callee::Value(_) => "call".into(),
            },
            ExprKind::MethodCall(call) => format!("call method {}", call.method.name.as_str()),
            ExprKind::Declare(local, _) => format!("declare {}", self.variable(Var::Local(*local))),
            ExprKind::Assign(assign) => match assign.op {
                Some(op) => format!("assign with {op:?}"),
                None => "assign".into(),
            },
            ExprKind::Block(block) => format!("block {}", listed(block.label.iter().map(label))),
            ExprKind::If(_) => "if".into(),
            ExprKind::Match(choice) => format!("match {}", self.arms(&choice.arms, "case")),
            ExprKind::Matches(_, pattern, _) => format!("matches {}", self.pattern(pattern)),
            ExprKind::Loop(repeat) => format!("loop {}", label(&repeat.label)),
            ExprKind::Count(count) => {
                let counter = self.variable(count.counter);
                format!("count {} with {counter}", label(&count.label))
            }
            ExprKind::Each(each) => {
                let item = self.variable(each.item);
                format!("each {} with {item}", label(&each.label))
            }
            ExprKind::Break(id, _) => format!("break {}", label(id)),
            ExprKind::Continue(id) => format!("continue {}", label(id)),
            ExprKind::Return(_) => "return".into(),
            ExprKind::Label(id) => format!("label {}", label(id)),
            ExprKind::Goto(id) => format!("goto {}", label(id)),
            ExprKind::Gosub(id) => format!("gosub {}", label(id)),
            ExprKind::ReturnFromSubroutine(id) => {
                format!("return from subroutine {}", listed(id.iter().map(label)))
            }
            ExprKind::Throw(_) => "throw".into(),
            ExprKind::Rethrow => "rethrow".into(),
            ExprKind::Try(attempt) => {
                let finally = attempt.finally.as_ref().map_or("", |_| "finally");
                format!("try {}{finally}", self.arms(&attempt.arms, "catch"))
            }
            ExprKind::NilOnException(_) => "nil on exception".into(),
            ExprKind::PushHandler(id) => format!("push handler {}", label(id)),
            ExprKind::PopHandler => "pop handler".into(),
            ExprKind::Resume(resume) => format!("resume {:?}", resume.at),
            ExprKind::Checkpoint(it) => format!("checkpoint {}#{}", it.block.as_str(), it.index),
        }
    }

    fn arms(&self, arms: &[Arm], word: &str) -> String {
        let describe = |arm: &Arm| {
            let guard = arm.guard.as_ref().map_or("", |_| " if …");
            format!("{word}({}{guard}) ", self.pattern(&arm.pattern))
        };
        arms.iter().map(describe).collect()
    }

    /// A pattern's expressions are children of the node, and so show here as `…`.
    fn pattern(&self, pattern: &Pattern) -> String {
        let all =
            |parts: &[Pattern]| stack::grow(|| listed(parts.iter().map(|it| self.pattern(it))));
        match pattern {
            Pattern::Any => "_".into(),
            Pattern::Bind(var) => self.variable(*var),
            Pattern::Compare(op, _) => format!("{op:?} …"),
            Pattern::Between(..) => "between … and …".into(),
            Pattern::Sequence { items, open: false } => format!("[{}]", all(items)),
            Pattern::Sequence { items, open: true } => format!("[{}, ..]", all(items)),
            Pattern::Entries(entries) => {
                let parts = entries
                    .iter()
                    .map(|(_, it)| format!("…: {}", self.pattern(it)));
                format!("{{{}}}", stack::grow(|| listed(parts)))
            }
            Pattern::Either(parts) => format!("either({})", all(parts)),
            Pattern::Extract { test, parts, .. } => format!("{}({})", test.name, all(parts)),
        }
    }

    fn variable(&self, var: Var) -> String {
        match var {
            Var::Local(id) => format!("{}%{}", self.function.local(id).name.as_str(), id.0),
            Var::Global(id) => format!("{}@{}", self.program.global(id).name.as_str(), id.0),
        }
    }

    fn label(&self, id: LabelId) -> String {
        format!("{}'{}", self.function.label(id), id.0)
    }

    fn name(&self, id: FunctionId) -> &str {
        self.program.function(id).name.as_str()
    }
}

fn constant(value: &Value) -> String {
    match value {
        Value::Nil => "nil".into(),
        Value::Bool(truth) => truth.to_string(),
        Value::Int(number) => number.to_string(),
        Value::Float(number) => format!("{number:?}"),
        Value::Str(text) => format!("{:?}", text.as_str()),
        other => format!("{other:?}"),
    }
}

fn listed(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
