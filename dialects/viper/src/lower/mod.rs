//! Turns the syntax tree into the shared tree, in three passes.
//!
//! `resolve` gives names their meanings and `infer` gives variables their types. The rest, the
//! methods of [`Lowerer`], check the types and build the tree, with every conversion spelled out
//! and every statement in a `Checkpoint`.

mod assignment;
mod builtins;
mod call;
mod checkpoint;
mod control;
pub(crate) mod embedding;
mod expression;
mod infer;
mod io;
mod jump;
mod resolve;
mod scope;
mod select;
mod session;
mod statement;
mod symbols;
mod types;
mod variable;

use std::mem;

use foldhash::HashMap;
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::{Lowered, Mode, Reading};
use rethrow_core::source::{Sources, Span};
use rethrow_core::tree::{
    Export, Expr, Function, FunctionId, FunctionKind, LabelId, LocalId, Parameter, Program, Var,
};

use crate::ast::{self, Exit, StmtKind};
use crate::lexer::Goal;
use crate::library::math;
use crate::parse::{self, Script};
use checkpoint::Positions;
use jump::Jumps;
use session::Session;
use symbols::{Basis, Names, Signature, SymbolId};
use types::Ty;

const SUBROUTINE_LIMIT: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Script,
    Library,
    Entry,
}

struct Lowerer<'a> {
    purpose: Purpose,
    sources: &'a Sources,
    names: &'a Names<'a>,
    types: &'a [Ty],
    /// Where each symbol lives, once it has been used.
    variables: Vec<Option<Var>>,
    positions: Positions<'a>,
    program: Program,
    code: Code<'a>,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

/// The main code or the procedure that is being lowered.
#[derive(Default)]
struct Code<'a> {
    function: Function,
    signature: Option<&'a Signature<'a>>,
    jumps: Jumps<'a>,
    /// The open loops, outermost first, each with the `EXIT` that leaves it.
    loops: Vec<(Exit, LabelId)>,
    counters: Vec<SymbolId>,
    /// No temporary outlives its statement, so statements share them.
    temporaries: HashMap<(Ty, usize), LocalId>,
    temporaries_in_use: usize,
}

pub fn read(reading: &mut Reading) -> Lowered {
    let file = &reading.scripts[0];
    let (purpose, earlier) = match &reading.mode {
        Mode::Script => (Purpose::Script, None),
        Mode::Library => (Purpose::Library, None),
        Mode::Entry(slot) => (
            Purpose::Entry,
            slot.as_ref().and_then(|it| it.downcast_ref()),
        ),
    };
    let mut session: Session = earlier.cloned().unwrap_or_default();
    let script = match purpose {
        Purpose::Entry => session.parse(reading, file)?,
        _ => parse::parse(reading, file, Goal::Statements)?,
    };
    session.add(&script);
    let program = lower(reading, script, &mut session, purpose, file.whole())?;
    if let Mode::Entry(slot) = &mut reading.mode {
        **slot = Some(Box::new(session));
    }
    Ok(program)
}

fn lower(
    reading: &mut Reading,
    script: Script,
    session: &mut Session,
    purpose: Purpose,
    span: Span,
) -> Lowered {
    let (main, sources) = (&script.statements, &*reading.sources);
    let (names, errors) = resolve::resolve(
        main,
        &session.procedures,
        &session.globals,
        reading.host_functions,
        sources,
    );
    let types = infer::infer(&names);
    let mut lowerer = Lowerer {
        purpose,
        sources,
        names: &names,
        types: &types,
        variables: vec![None; types.len()],
        positions: Positions::new(&session.lines),
        program: Program {
            comments: script.comments,
            subroutine_limit: SUBROUTINE_LIMIT,
            ..Program::default()
        },
        code: Code::default(),
        errors,
        warnings: Vec::new(),
    };
    lowerer.main(main, session.globals.len(), span);
    names
        .procedures
        .iter()
        .for_each(|signature| lowerer.procedure(signature));
    if !lowerer.errors.is_empty() {
        return Err(parse::in_order(lowerer.errors));
    }
    if purpose != Purpose::Script {
        (0..names.procedures.len()).for_each(|procedure| lowerer.export(procedure));
    }
    reading.warnings.extend(parse::in_order(lowerer.warnings));
    if purpose == Purpose::Entry {
        session.globals = session::lasting_globals(&names, &types);
    }
    Ok(lowerer.program)
}

/// The main code is the first function, and the procedures follow it in their order.
fn function_id(procedure: usize) -> FunctionId {
    FunctionId(procedure as u32 + 1)
}

impl<'a> Lowerer<'a> {
    /// The first symbols are `inherited` from earlier entries.
    fn main(&mut self, code: &'a ast::Block, inherited: usize, span: Span) {
        self.find_jumps(code);
        let mut items = self.widen_inherited(inherited, span);
        let is_main_code =
            |statement: &&ast::Stmt| !matches!(statement.kind, StmtKind::Procedure(_));
        items.extend(
            code.iter()
                .filter(is_main_code)
                .filter_map(|statement| self.statement(statement)),
        );
        let body = match code.last().map(|statement| &statement.kind) {
            Some(StmtKind::Show(_)) => Expr::sequence(items, span),
            _ => Expr::statements(items, span),
        };
        self.program.main = self.program.add_function(Function {
            name: "main".into(),
            signature: Some("@main".into()),
            kind: FunctionKind::TopLevel,
            span,
            body,
            ..mem::take(&mut self.code).function
        });
    }

    /// Converts the INTEGERs of earlier entries that this one widens.
    fn widen_inherited(&mut self, inherited: usize, span: Span) -> Vec<Expr> {
        let (names, types) = (self.names, self.types);
        let is_widened =
            |id: &SymbolId| names.symbols[*id].basis == Basis::Widens && types[*id] == Ty::Double;
        let convert = |id| {
            let variable = self.variable(id, span);
            let widened = Expr::native(&math::CDBL, vec![variable.clone()], span);
            Expr::assign(variable, widened, span)
        };
        (0..inherited).filter(is_widened).map(convert).collect()
    }

    fn procedure(&mut self, signature: &'a Signature<'a>) {
        let Signature {
            procedure,
            span,
            result,
            ..
        } = *signature;
        let name = &procedure.header.name;
        self.code.signature = Some(signature);
        if result.is_some_and(|result| {
            self.names.values[result].is_empty() && !self.names.symbols[result].is_defined
        }) {
            let message = format!("`{}` never gives a result", self.spelling(name));
            let help = "use `RETURN` with a value, assign to its name, or make it a SUB";
            self.errors
                .push(Diagnostic::error(name.span, message).with_help(help));
        }
        let parameters = signature
            .parameters
            .iter()
            .map(|id| self.parameter(*id))
            .collect();
        self.find_jumps(&procedure.body);
        let mut items = self.statements(&procedure.body);
        let ends_in_return = matches!(
            procedure.body.last().map(|it| &it.kind),
            Some(StmtKind::Return(_))
        );
        let can_run_off = !ends_in_return || self.code.jumps.has_handler;
        if result.is_some() && can_run_off {
            items.push(self.leave(Span::new(span.end, span.end)));
        }
        self.program.add_function(Function {
            name: self.spelling(name).into(),
            signature: Some(format!("@{}", name.key).into()),
            span,
            parameters,
            result: result
                .map(|result| self.types[result].typing())
                .unwrap_or_default(),
            body: Expr::statements(items, span),
            ..mem::take(&mut self.code).function
        });
    }

    /// An embedder may name a procedure with or without its suffix.
    fn export(&mut self, procedure: usize) {
        let name = &self.names.procedures[procedure].procedure.header.name;
        let spelling = self.spelling(name);
        let gateway = Export::Function(embedding::add_gateway(
            &mut self.program,
            function_id(procedure),
        ));
        self.program.exports.push((spelling.into(), gateway));
        if name.stem() != &*name.key {
            self.program
                .exports
                .push((spelling[..name.stem().len()].into(), gateway));
        }
    }

    fn parameter(&mut self, id: SymbolId) -> Parameter {
        let variable = self.describe(id);
        let span = variable.span;
        let local = self.code.function.add_local(variable);
        self.variables[id] = Some(Var::Local(local));
        Parameter::plain(local, span)
    }

    fn spelling(&self, name: &ast::Name) -> &'a str {
        self.sources.slice(name.span)
    }

    /// Notes an error, and gives something to stand for the code that has it.
    fn reject(&mut self, error: Diagnostic) -> Expr {
        let span = error.span;
        self.errors.push(error);
        Expr::nil(span)
    }
}
