//! Lowers the syntax tree to the shared tree: names are resolved, and static rules checked.
//!
//! Muse looks a module name up when it is used. To spare most programs that, a `survey` of each
//! module is taken first, and `members` turns what it proves into plain globals and direct calls.

mod call;
mod control;
mod declaration;
mod expression;
mod function;
mod members;
mod module;
mod pattern;
mod scope;
mod survey;

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::language::{Lowered, Mode, Reading};
use rethrow_core::source::{Offset, SourceFile, Span};
use rethrow_core::syntax::MAX_ERRORS;
use rethrow_core::tree::{Comment, FunctionId, PartAccess, Program};
use rethrow_core::value::{Str, Value};

use crate::ast::Script;
use crate::library::{self, Atlas};
use crate::parse::parse;
use module::ModuleScope;
use scope::Frame;

/// Whether anything reads the value of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Value,
    Effect,
}

/// Who else runs code against the root module.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Audience {
    Nobody,
    Embedder,
    LaterEntries,
}

struct Lowerer<'s> {
    program: Program,
    atlas: Atlas,
    errors: Vec<Diagnostic>,
    audience: Audience,
    host_functions: &'s [String],
    /// In the order of [`Atlas::modules`].
    modules: Vec<ModuleScope>,
    frame: Frame,
    /// The functions that are called before they are lowered, by where they start.
    reserved: HashMap<Offset, FunctionId>,
    /// Equal names share one text, so that they compare by address.
    texts: HashSet<Str>,
    /// The symbols that are written out, each of which might be called.
    symbols: HashSet<&'s str>,
}

pub(crate) fn read(reading: &mut Reading) -> Lowered {
    let file = &reading.scripts[0];
    let (script, mut errors) = parse(file, reading.sources);
    let (program, mut violations) = lower(&script, file, reading);
    errors.append(&mut violations);
    errors.sort_by_key(|error| error.span.start);
    if errors.is_empty() {
        Ok(program)
    } else {
        Err(errors)
    }
}

/// Gives the program, which must not run if there are errors too.
fn lower<'s>(
    script: &'s Script<'s>,
    file: &SourceFile,
    reading: &Reading<'s>,
) -> (Program, Vec<Diagnostic>) {
    let mut lowerer = Lowerer {
        program: Program::default(),
        atlas: Atlas::default(),
        errors: Vec::new(),
        audience: match reading.mode {
            Mode::Script => Audience::Nobody,
            Mode::Library => Audience::Embedder,
            Mode::Entry(_) => Audience::LaterEntries,
        },
        host_functions: reading.host_functions,
        modules: Vec::new(),
        frame: Frame::default(),
        reserved: HashMap::default(),
        texts: HashSet::default(),
        symbols: HashSet::default(),
    };
    lowerer.root_module(&script.body, file.whole());

    let comment = |&span: &Span| Comment {
        text: file.slice(span)[1..].to_owned(),
        span,
    };
    let program = Program {
        comments: script.comments.iter().map(comment).collect(),
        part_access: Some(PartAccess {
            length: library::method("len"),
            item: library::method("nth"),
            entry: library::method("get"),
        }),
        attachment: Some(Rc::new(lowerer.atlas)),
        ..lowerer.program
    };
    (program, lowerer.errors)
}

impl Lowerer<'_> {
    fn reject(&mut self, error: Diagnostic) {
        if self.errors.len() < MAX_ERRORS {
            self.errors.push(error);
        }
    }

    fn intern(&mut self, text: &str) -> Str {
        if let Some(known) = self.texts.get(text) {
            return known.clone();
        }
        let text = Str::from(text);
        self.texts.insert(text.clone());
        text
    }

    fn symbol(&mut self, name: &str) -> Value {
        Value::Symbol(self.intern(name))
    }
}
