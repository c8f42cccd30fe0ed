//! Translation between dialects.
//!
//! ```text
//! tree ─ read ─▶ portable form ─ specialise ─ rewrite ─ write ─▶ text
//!          ▲                         ▲
//!    the source's prelude        inference
//! ```
//!
//! A dialect says once what its scripts mean, as a [`Source`], and once how it is written, as a
//! [`Target`]. Reading turns every operator and library function into a call of a helper from the
//! source's prelude. Specialising cuts each helper down to the types that reach it, and inlines
//! those of which little is left. Rewrites then remove what the target lacks.

pub mod analysis;
pub mod portable;
pub mod read;
pub mod rewrite;
mod specialise;
mod tidy;
pub mod write;

use std::collections::BTreeSet;
use std::rc::Rc;

use self::analysis::Findings;
use self::portable::{Expr, Kinds, Node, Obstacle, Op, Program, Role};
use self::write::{Page, Style};

use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use crate::tree;

pub use read::Source;
pub use tidy::tidy;

/// The passes recurse over expressions, whose depth the reader limits.
const STACK_BYTES: usize = 256 << 20;

/// What a dialect gives the translator.
pub struct Translator {
    pub source: &'static Source,
    pub target: &'static Target,
}

/// How a dialect is written.
pub struct Target {
    /// How many bits of an integer its plain arithmetic keeps.
    pub integer_bits: u32,
    /// One level of indentation.
    pub indent: &'static str,
    /// Applies the rewrites that the dialect needs, and prints the program.
    pub write: fn(&mut Job) -> Result<String, Stop>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Integer overflow is kept too, rather than following the target.
    pub exact: bool,
}

#[derive(Debug)]
pub struct Translation {
    pub text: String,
    pub warnings: Vec<Diagnostic>,
}

/// Why an attempt at translation ended early.
#[derive(Debug)]
pub enum Stop {
    Refused(Vec<(Span, Rc<Obstacle>)>),
    /// A prelude needs these flags to be set from the start.
    Needs(BTreeSet<Rc<str>>),
}

/// A program on its way to a target.
pub struct Job<'a> {
    pub program: Program,
    pub options: Options,
    /// Those of the latest inference.
    findings: Findings,
    caveats: Vec<(Span, Rc<Obstacle>)>,
    tree: &'a tree::Program,
    sources: &'a Sources,
}

/// Translates a script, or tells of each part that cannot be kept.
pub fn translate(
    tree: &tree::Program,
    sources: &Sources,
    source: &Source,
    target: &Target,
    options: Options,
) -> Result<Translation, Vec<Diagnostic>> {
    let mut flags: BTreeSet<Rc<str>> = options.exact.then(|| "exact".into()).into_iter().collect();
    stacker::grow(STACK_BYTES, || {
        loop {
            let read = || read::read(tree, sources, source, flags.clone());
            let mut job = Job {
                program: read(),
                options,
                findings: Findings::default(),
                caveats: Vec::new(),
                tree,
                sources,
            };
            match job.run(source, target) {
                Ok(translation) => return Ok(translation),
                Err(Stop::Needs(more)) => {
                    assert!(
                        !more.is_subset(&flags),
                        "a prelude needs a flag that is set: {more:?}"
                    );
                    flags.extend(more);
                }
                Err(Stop::Refused(mut refusals)) => {
                    refusals.extend(analysis::survey(&mut read()));
                    return Err(diagnostics(refusals, |span, reason| {
                        Diagnostic::error(span, reason).with_code("untranslatable")
                    }));
                }
            }
        }
    })
}

fn diagnostics(
    mut obstacles: Vec<(Span, Rc<Obstacle>)>,
    new: fn(Span, String) -> Diagnostic,
) -> Vec<Diagnostic> {
    obstacles.sort_by(|a, b| (a.0.start, &a.1.reason).cmp(&(b.0.start, &b.1.reason)));
    obstacles.dedup_by(|a, b| (a.0.start, &a.1.reason) == (b.0.start, &b.1.reason));
    let describe = |(span, obstacle): (Span, Rc<Obstacle>)| {
        new(span, obstacle.reason.clone()).with_help(&obstacle.way_round)
    };
    obstacles.into_iter().map(describe).collect()
}

impl<'a> Job<'a> {
    fn run(&mut self, source: &Source, target: &Target) -> Result<Translation, Stop> {
        self.specialise()?;
        rewrite::refuse_changing_maps(self)?;
        rewrite::count_columns(self)?;
        self.note_uncalled_functions();
        if !self.options.exact && source.integer_bits != target.integer_bits {
            self.note_integer_width(source.integer_bits, target.integer_bits);
        }
        let text = (target.write)(self)?;
        let warnings = diagnostics(std::mem::take(&mut self.caveats), Diagnostic::warning);
        Ok(Translation { text, warnings })
    }

    /// Brings the inferred types up to date.
    pub fn infer(&mut self) {
        self.findings = analysis::infer(&mut self.program);
    }

    /// The place in the script that a node stands for, even if the node is a helper's.
    pub fn blame(&self, expr: &Expr) -> Span {
        let main = self.program.function(Program::MAIN).span;
        let own = Some(expr.span).filter(|span| *span != Span::default());
        let known = own.or_else(|| self.findings.blame.get(&expr.id).copied());
        known.unwrap_or(main.head())
    }

    /// Refuses each node of which `objection` gives a reason and a way round.
    pub fn refuse_where(
        &self,
        mut objection: impl FnMut(&Expr) -> Option<Rc<Obstacle>>,
    ) -> Result<(), Stop> {
        let mut refusals = Vec::new();
        self.program.walk(|expr| {
            refusals.extend(objection(expr).map(|obstacle| (self.blame(expr), obstacle)))
        });
        if refusals.is_empty() {
            Ok(())
        } else {
            Err(Stop::Refused(refusals))
        }
    }

    /// An empty page, which knows the script's comments.
    pub fn page(&self, style: Style) -> Page<'a> {
        Page::new(style, &self.program, self.tree, self.sources)
    }

    fn note_uncalled_functions(&mut self) {
        for function in &self.program.functions {
            if function.role == Role::Script && !function.live && function.span != Span::default() {
                let reason = format!("`{}` is left out, because nothing calls it", function.name);
                let advice =
                    "call it from the script, so that the types of its parameters are known";
                let obstacle = Obstacle::new(&reason, advice);
                self.caveats.push((function.span.head(), obstacle));
            }
        }
    }

    fn note_integer_width(&mut self, from: u32, to: u32) {
        let mut first = None;
        self.program.walk(|expr| {
            let may_overflow = matches!(expr.node, Node::Op(Op::Add | Op::Subtract | Op::Multiply));
            if may_overflow && expr.ty.may_be(Kinds::INT) && first.is_none() {
                first = Some(self.blame(expr));
            }
        });
        let reason = format!(
            "integers have {from} bits in the script and {to} in its translation, so overflow differs"
        );
        let obstacle = Obstacle::new(&reason, "translate with --exact to keep it");
        self.caveats.extend(first.map(|span| (span, obstacle)));
    }
}
