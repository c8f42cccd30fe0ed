//! Patterns, for catch arms and for every kind of `match`, `switch` and `SELECT CASE`.

use super::{Comparison, Expr, Method, Var};
use crate::native::Native;
use crate::source::Span;

#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    /// Matches anything and stores it. A local with no initial value is declared afresh.
    Bind(Var),
    /// `subject op operand`.
    Compare(Comparison, Expr),
    /// From the first to the second, inclusive.
    Between(Expr, Expr),
    /// As many items as patterns, or at least as many if it is open.
    Sequence {
        items: Vec<Pattern>,
        open: bool,
    },
    /// Exactly as many entries as are listed, each under its key.
    Entries(Vec<(Expr, Pattern)>),
    /// The first that matches.
    Either(Vec<Pattern>),
    /// Calls `test(subject, arguments...)`, which gives false for no match. Otherwise it gives
    /// true, or a list with an item for each of `parts` to match.
    Extract {
        test: &'static Native,
        arguments: Vec<Expr>,
        parts: Vec<Pattern>,
    },
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
    /// Of the pattern and the guard.
    pub span: Span,
}

/// Worth the first arm that matches, or else `otherwise`, or else nil.
#[derive(Clone, Debug)]
pub struct Match {
    pub subject: Expr,
    pub arms: Vec<Arm>,
    pub otherwise: Option<Expr>,
    /// An exception while testing an arm is dropped, and means no match. So it is in catch arms.
    pub forgiving: bool,
}

/// The methods by which patterns take a subject apart.
#[derive(Clone, Debug)]
pub struct PartAccess {
    pub length: Method,
    pub item: Method,
    pub entry: Method,
}

impl Pattern {
    pub fn any_of(alternatives: Vec<Self>) -> Self {
        match <[Self; 1]>::try_from(alternatives) {
            Ok([only]) => only,
            Err(alternatives) => Self::Either(alternatives),
        }
    }
}

impl Match {
    /// One with no arms yet, whose tests may fail like any other code.
    pub fn new(subject: Expr) -> Self {
        Self {
            subject,
            arms: Vec::new(),
            otherwise: None,
            forgiving: false,
        }
    }

    /// Adds an arm for a list of alternatives. An empty list is the `otherwise`.
    pub fn add_case(&mut self, alternatives: Vec<Pattern>, body: Expr, span: Span) {
        if alternatives.is_empty() {
            self.otherwise = Some(body);
        } else {
            self.arms
                .push(Arm::new(Pattern::any_of(alternatives), body, span));
        }
    }
}

impl Arm {
    /// An arm with no guard.
    pub fn new(pattern: Pattern, body: Expr, span: Span) -> Self {
        Self {
            pattern,
            guard: None,
            body,
            span,
        }
    }

    /// Whether the arm is sure to take any subject.
    pub fn matches_all(&self) -> bool {
        self.guard.is_none() && matches!(self.pattern, Pattern::Any | Pattern::Bind(_))
    }
}
