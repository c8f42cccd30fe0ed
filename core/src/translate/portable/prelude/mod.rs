//! Preludes: helpers written in the portable form's own notation, which `standard.prelude`
//! describes. A helper is parsed, and joins the program, when something first calls it.

mod lexer;
mod parser;

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::HashMap;

use self::lexer::{Lexeme, Token};
use self::parser::Parser;
use super::{Expr, Function, FunctionId, Kinds, Node, Program, Role, VarId};
use crate::source::Span;

const STANDARD: &str = include_str!("standard.prelude");

/// A helper's name, which starts with `native ` or `@` for those, and how many parameters it has.
type Signature = (String, usize);

/// One definition of a helper, from its opening bracket on.
#[derive(Clone, Debug)]
struct Clause {
    lexemes: Rc<[Lexeme]>,
    start: usize,
    role: Role,
    takes_site: bool,
    summary: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Library {
    /// `exact`, and whatever a `need` has asked for.
    flags: BTreeSet<Rc<str>>,
    clauses: HashMap<Signature, Vec<Clause>>,
    kinds: HashMap<&'static str, Kinds>,
    globals: HashMap<&'static str, VarId>,
    linked: HashMap<Signature, FunctionId>,
}

impl Program {
    /// A program with an empty top level and the standard prelude.
    pub fn new(flags: BTreeSet<Rc<str>>) -> Self {
        let mut program = Self::default();
        program.library.flags = flags;
        program.add_function(Function {
            name: "main".into(),
            live: true,
            ..Function::default()
        });
        program.load(STANDARD);
        program
    }

    /// Adds a prelude. Its helpers replace any earlier ones of the same name and arity.
    ///
    /// # Panics
    /// If it is malformed; [`Program::link_all`] lets a test find that out.
    pub fn load(&mut self, prelude: &'static str) {
        let lexemes: Rc<[Lexeme]> = lexer::scan(prelude).into();
        let mut clauses: HashMap<Signature, Vec<Clause>> = HashMap::default();
        let (mut summary, mut takes_site) = (None, false);
        for start in (0..lexemes.len()).filter(|&at| lexemes[at].starts_item) {
            let mut parser = Parser::new(self, &lexemes, start);
            if let Token::Summary(text) = lexemes[start].token {
                summary = Some(text.to_owned());
            } else if parser.eat("with_site") {
                takes_site = true;
            } else if parser.eat("kinds") {
                let (name, kinds) = parser.kinds_item();
                self.library.kinds.insert(name, kinds);
            } else if parser.eat("var") {
                let (name, initial) = parser.global_item();
                let id = self.add_global(name, initial);
                self.library.globals.insert(name, id);
            } else {
                let role = parser.role();
                let (signature, start) = parser.signature();
                let clause = Clause {
                    lexemes: Rc::clone(&lexemes),
                    start,
                    role,
                    takes_site,
                    summary: summary.take(),
                };
                clauses.entry(signature).or_default().push(clause);
            }
        }
        self.library.clauses.extend(clauses);
    }

    /// Adds a target's prelude, and undoes what the source's replaced of the standard one.
    pub(crate) fn load_for_target(&mut self, prelude: &'static str) {
        self.load(STANDARD);
        self.load(prelude);
    }

    pub fn flag(&self, name: &str) -> bool {
        self.library.flags.contains(name)
    }

    pub(crate) fn set_flag(&mut self, name: &str) {
        self.library.flags.insert(name.into());
    }

    pub fn has_helper(&self, name: &str, arity: usize) -> bool {
        self.library.clauses.contains_key(&(name.to_owned(), arity))
    }

    /// A global variable of a prelude.
    pub(crate) fn prelude_global(&self, name: &str) -> Option<VarId> {
        self.library.globals.get(name).copied()
    }

    /// Parses every helper, so that a mistake in any of them panics.
    pub fn link_all(&mut self) {
        let signatures: Vec<Signature> = self.library.clauses.keys().cloned().collect();
        for (name, arity) in signatures {
            self.link(&name, arity);
        }
    }

    /// Makes later calls get whole helpers, now that those in the program are being cut down.
    pub(crate) fn unlink(&mut self) {
        self.library.linked.clear();
    }

    /// The function that tries each clause of a helper in turn.
    pub fn link(&mut self, name: &str, arity: usize) -> Option<FunctionId> {
        let signature = (name.to_owned(), arity);
        if let Some(&id) = self.library.linked.get(&signature) {
            return Some(id);
        }
        let clauses = self.library.clauses.get(&signature)?.clone();
        let name = name.trim_start_matches("native ").trim_start_matches('@');
        let parameters: Vec<VarId> = (0..arity + usize::from(clauses[0].takes_site))
            .map(|_| self.add_temporary(""))
            .collect();
        let id = self.add_function(Function {
            name: name.to_owned(),
            role: clauses[0].role,
            parameters: parameters.clone(),
            summary: clauses[0].summary.clone(),
            ..Function::default()
        });
        self.library.linked.insert(signature, id);

        let parse =
            |clause: &Clause| Parser::new(self, &clause.lexemes, clause.start).clause(&parameters);
        let parsed: Vec<(Option<Expr>, Expr)> = clauses.iter().map(parse).collect();
        let reason =
            format!("`{name}` has no translation for some of the values that may reach it");
        let unmatched = Expr::refusal(&reason, "give it values of one plain type", Span::default());
        let body = parsed
            .into_iter()
            .rfold(unmatched, |rest, (test, body)| match test {
                Some(test) => Expr::branch(test, body, rest, Span::default()),
                None => body,
            });
        self.function_mut(id).body = body.inside(Node::Return);
        Some(id)
    }
}
