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
mod function;
mod infer;
mod io;
mod jump;
mod lookup;
mod resolve;
mod scope;
mod select;
mod session;
mod statement;
mod symbols;
mod types;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::{Lowered, Mode, Reading};
use rethrow_core::source::{Sources, Span};
use rethrow_core::syntax::{Errors, first_at_each_place};
use rethrow_core::tree::{Program, Var};

use crate::ast;
use crate::lexer::Goal;
use crate::parse::{Script, parse};
use checkpoint::Positions;
use scope::Scope;
use session::Session;
use symbols::Names;
use types::Ty;

/// The name of a warning.
pub(crate) const BUILTIN_AS_VARIABLE: &str = "builtin-as-variable";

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
    scope: Scope<'a>,
    errors: Errors,
    warnings: Vec<Diagnostic>,
}

pub(crate) fn read(reading: &mut Reading) -> Lowered {
    let file = &reading.scripts[0];
    let (purpose, earlier) = match &reading.mode {
        Mode::Script => (Purpose::Script, None),
        Mode::Library => (Purpose::Library, None),
        Mode::Entry(slot) => {
            let earlier = slot.as_ref().and_then(|it| it.downcast_ref());
            (Purpose::Entry, earlier)
        }
    };
    let mut session: Session = earlier.cloned().unwrap_or_default();
    let script = match purpose {
        Purpose::Entry => session.parse(reading, file)?,
        _ => parse(file, Goal::Statements, reading)?,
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
    let (main, sources) = (&script.body, &*reading.sources);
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
        scope: Scope::default(),
        errors,
        warnings: Vec::new(),
    };
    lowerer.main(main, session.globals.len(), span);
    for signature in &names.procedures {
        lowerer.procedure(signature);
    }
    if !lowerer.errors.is_empty() {
        return Err(first_at_each_place(lowerer.errors));
    }
    if purpose != Purpose::Script {
        for procedure in 0..names.procedures.len() {
            lowerer.export(procedure);
        }
    }
    reading
        .warnings
        .extend(first_at_each_place(lowerer.warnings));
    if purpose == Purpose::Entry {
        session.globals = session::lasting_globals(&names, &types);
    }
    Ok(lowerer.program)
}

impl<'a> Lowerer<'a> {
    fn spelling(&self, name: &ast::Name) -> &'a str {
        self.sources.slice(name.span)
    }
}
