//! A call of a function that neither the script nor the library defines.

use foldhash::HashSet;

use crate::check::shape::text;
use crate::check::subject::Subject;
use crate::conventions::Role;
use crate::diagnostic::{Diagnostic, nearest};
use crate::source::{Offset, Span};
use crate::syntax::MAX_ERRORS;
use crate::tree::{Callee, Expr, ExprKind, FunctionId, FunctionKind, Method, Var};

pub(super) fn find(subject: &Subject) -> Vec<Diagnostic> {
    let names = Names::of(subject);
    let mut warnings = Vec::new();
    subject.walk(|function, expr| {
        if let Some(call) = unbound_call(subject, &names, function, expr)
            && !names.vouched_for.contains(call.name)
            && !(subject.conventions.is_left_out)(call.name)
            && !subject.neighbours.define(call.name)
        {
            // A suggestion costs a look at every name.
            let suggests = warnings.len() < MAX_ERRORS;
            warnings.push(describe(&names, &call, suggests));
        }
    });
    warnings
}

struct Unbound<'a> {
    name: &'a str,
    start: Offset,
    arguments: usize,
}

#[derive(Default)]
struct Names<'a> {
    functions: HashSet<&'a str>,
    library: HashSet<&'a str>,
    /// Those that the script declares, or asks about, while it runs.
    vouched_for: HashSet<&'a str>,
    /// Every text under which a map might hold a function.
    keys: HashSet<&'a str>,
    loads_code: bool,
}

impl<'a> Names<'a> {
    fn of(subject: &Subject<'a>) -> Self {
        let mut names = Self::default();
        names.library.extend((subject.conventions.library_names)());
        let functions = subject.program.functions.iter();
        let named = functions.filter(|function| function.kind == FunctionKind::Named);
        names.functions.extend(named.map(|it| it.name.as_str()));
        subject.walk(|_, expr| {
            match subject.library_call(expr) {
                Some((Role::VouchesForName, arguments)) => {
                    names.vouched_for.extend(arguments.iter().filter_map(text));
                }
                Some((Role::LoadsCode, _)) => names.loads_code = true,
                _ => {}
            }
            names.keys.extend(match &expr.kind {
                ExprKind::Field(access) => access.key.as_str().map(|key| key.as_str()),
                _ => text(expr),
            });
        });
        names
    }

    fn may_have(&self, method: &Method) -> bool {
        let name = method.name.as_str();
        let is_bound = method.function.is_some() || method.native.is_some();
        is_bound || self.loads_code || self.functions.contains(name) || self.keys.contains(name)
    }
}

fn unbound_call<'a>(
    subject: &Subject<'a>,
    names: &Names,
    function: FunctionId,
    expr: &'a Expr,
) -> Option<Unbound<'a>> {
    let empty_global = |callee: &Expr| match callee.kind {
        ExprKind::Variable(var @ Var::Global(id)) if !subject.survey.is_stored(function, var) => {
            Some((subject.program.global(id).name.as_str(), callee.span.start))
        }
        _ => None,
    };
    let ((name, start), arguments) = match (&expr.kind, subject.library_call(expr)) {
        (_, Some((Role::CallsUnknown, [name, arguments @ ..]))) => {
            ((text(name)?, name.span.start), arguments)
        }
        (ExprKind::Call(call), _) => match &call.callee {
            Callee::Value(callee) => (empty_global(callee)?, &call.arguments[..]),
            Callee::Function(_) | Callee::Native(_) => return None,
        },
        // Where an element is written like a call, an unknown name is taken for an array.
        (ExprKind::Element(array, subscripts), _) => (empty_global(array)?, &subscripts[..]),
        (ExprKind::MethodCall(call), _)
            if subject.conventions.methods_are_functions && !names.may_have(&call.method) =>
        {
            ((call.method.name.as_str(), expr.focus), &call.arguments[..])
        }
        _ => return None,
    };
    Some(Unbound {
        name,
        start,
        arguments: arguments.len(),
    })
}

fn describe(names: &Names, call: &Unbound, suggests: bool) -> Diagnostic {
    let (name, arguments) = (call.name, call.arguments);
    let span = Span::new(call.start, call.start + name.len() as Offset);
    if names.functions.contains(name) || names.library.contains(name) {
        let plural = if arguments == 1 { "" } else { "s" };
        let message = format!("no function `{name}` for {arguments} argument{plural} is in scope");
        let help = format!("there is a `{name}`, but it is out of scope or takes other arguments");
        return Diagnostic::warning(span, message).with_help(help);
    }
    let mut warning = Diagnostic::warning(span, format!("there is no function `{name}`"));
    if suggests {
        let known = names.functions.iter().chain(&names.library).copied();
        let help = nearest(name, known).map(|near| format!("did you mean `{near}`?"));
        warning.help.extend(help);
    }
    warning
}
