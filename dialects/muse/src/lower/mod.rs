//! Lowers the syntax tree to the shared tree: names are resolved, and static rules checked.
//!
//! Muse looks a module name up when it is used. To spare most programs that, a `survey` of each
//! module is taken first, and `members` turns what it proves into plain globals and direct calls.

mod assignment;
mod call;
mod control;
mod declaration;
mod expression;
mod function;
mod jump;
mod members;
mod module;
mod pattern;
mod scope;
mod select;
mod statement;
mod survey;

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use rethrow_core::language::{Lowered, Mode, Reading};
use rethrow_core::source::{Offset, SourceFile, Span};
use rethrow_core::syntax::Errors;
use rethrow_core::tree::{Comment, FunctionId, PartAccess, Program};
use rethrow_core::value::{Str, Value};

use crate::library::{self, Catalog};
use crate::parse::parse;
use module::ModuleState;
use scope::Scope;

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
    catalog: Catalog,
    errors: Errors,
    audience: Audience,
    host_functions: &'s [String],
    /// In the order of [`Catalog::modules`].
    modules: Vec<ModuleState>,
    scope: Scope,
    /// The functions that are called before they are lowered, by where they start.
    reserved: HashMap<Offset, FunctionId>,
    /// Equal names share one text, so that they compare by address.
    texts: HashSet<Str>,
    /// The symbols that are written out, each of which might be called.
    symbols: HashSet<&'s str>,
}

pub(crate) fn read(reading: &mut Reading) -> Lowered {
    let file = &reading.scripts[0];
    let (script, errors) = parse(file, reading.sources);
    let mut lowerer = Lowerer::new(reading);
    lowerer.errors.extend(errors);
    lowerer.root_module(&script.body, file.whole());
    lowerer.errors.finish()?;
    Ok(Program {
        comments: script
            .comments
            .iter()
            .map(|it| comment(file, *it))
            .collect(),
        part_access: Some(PartAccess {
            length: library::method("len"),
            item: library::method("nth"),
            entry: library::method("get"),
        }),
        attachment: Some(Rc::new(lowerer.catalog)),
        ..lowerer.program
    })
}

impl<'s> Lowerer<'s> {
    fn new(reading: &Reading<'s>) -> Self {
        Self {
            program: Program::default(),
            catalog: Catalog::default(),
            errors: Errors::default(),
            audience: match reading.mode {
                Mode::Script => Audience::Nobody,
                Mode::Library => Audience::Embedder,
                Mode::Entry(_) => Audience::LaterEntries,
            },
            host_functions: reading.host_functions,
            modules: Vec::new(),
            scope: Scope::default(),
            reserved: HashMap::default(),
            texts: HashSet::default(),
            symbols: HashSet::default(),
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

fn comment(file: &SourceFile, span: Span) -> Comment {
    let text = file.slice(span)["#".len()..].to_owned();
    Comment { text, span }
}
