//! Matches the words that open and close blocks, and gives each one-line IF its `END IF`.

use std::mem;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::syntax::{Nesting, Spanned};

use super::Token;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    If,
    OneLineIf,
    For,
    While,
    Do,
    Select,
    Sub,
    Function,
}

impl Kind {
    fn opened_by(token: &Token) -> Option<Self> {
        Some(match token {
            Token::If => Self::If,
            Token::For => Self::For,
            Token::While => Self::While,
            Token::Do => Self::Do,
            Token::SelectCase => Self::Select,
            Token::Sub => Self::Sub,
            Token::Function => Self::Function,
            _ => return None,
        })
    }

    fn closed_by(token: &Token) -> Option<Self> {
        Some(match token {
            Token::EndIf => Self::If,
            Token::EndFor => Self::For,
            Token::Wend => Self::While,
            Token::Loop => Self::Do,
            Token::EndSelect => Self::Select,
            Token::EndSub => Self::Sub,
            Token::EndFunction => Self::Function,
            _ => return None,
        })
    }

    /// The opening word, the closing word and the closing token.
    fn words(self) -> (&'static str, &'static str, Token) {
        match self {
            Self::If | Self::OneLineIf => ("IF", "END IF", Token::EndIf),
            Self::For => ("FOR", "NEXT", Token::EndFor),
            Self::While => ("WHILE", "WEND", Token::Wend),
            Self::Do => ("DO", "LOOP", Token::Loop),
            Self::Select => ("SELECT CASE", "END SELECT", Token::EndSelect),
            Self::Sub => ("SUB", "END SUB", Token::EndSub),
            Self::Function => ("FUNCTION", "END FUNCTION", Token::EndFunction),
        }
    }

    fn is_procedure(self) -> bool {
        matches!(self, Self::Sub | Self::Function)
    }
}

struct Open {
    kind: Kind,
    span: Span,
    has_then: bool,
    has_else: bool,
}

#[derive(Default)]
pub(crate) struct Blocks {
    pub output: Vec<Spanned<Token>>,
    pub errors: Vec<Diagnostic>,
    open: Vec<Open>,
    nesting: Nesting,
    brackets: usize,
    inside_statement: bool,
    /// The last token was `THEN` or `ELSE`.
    awaits_branch: bool,
    /// The breaks and labels after a one-line IF, kept until it is known whether `ELSE` follows.
    held: Vec<Spanned<Token>>,
    /// An IF had no `THEN`, so nothing can be said about which `END IF` is whose.
    lost_track_of_ifs: bool,
}

impl Blocks {
    /// Takes the next token. Fails only if the nesting is too deep.
    pub fn push(&mut self, token: Spanned<Token>, ends_line: bool) -> Result<(), Box<Diagnostic>> {
        let (start, mut token, end) = token;
        let span = Span::new(start, end);
        if matches!(token, Token::Break | Token::Label(_)) {
            self.separate((start, token, end));
            return Ok(());
        }
        if !matches!(token, Token::Else | Token::ElseIf) && !self.held.is_empty() {
            self.end_one_line_ifs();
        }
        if !self.track(&token, span, ends_line)? {
            token = Token::Invalid;
        }
        self.awaits_branch = matches!(token, Token::Then | Token::Else);
        self.inside_statement = !self.awaits_branch;
        self.output.push((start, token, end));
        Ok(())
    }

    /// Closes what is still open at the end of the file.
    pub fn finish(&mut self, end: Span) {
        self.end_one_line_ifs();
        let reported = self.errors.len();
        self.close_down_to(0, end);
        for error in &mut self.errors[reported..] {
            error.code = Some(Diagnostic::UNFINISHED);
        }
    }

    fn separate(&mut self, token: Spanned<Token>) {
        self.inside_statement = false;
        for _ in 0..mem::take(&mut self.brackets) {
            self.nesting.close();
        }
        self.lost_track_of_ifs |= self.innermost(Kind::If).is_some_and(|open| !open.has_then);
        if self.innermost(Kind::OneLineIf).is_some() && !self.awaits_branch {
            self.held.push(token);
        } else {
            self.output.push(token);
        }
    }

    /// Whether the token fits where it stands.
    fn track(
        &mut self,
        token: &Token,
        span: Span,
        ends_line: bool,
    ) -> Result<bool, Box<Diagnostic>> {
        match token {
            Token::LeftParen => {
                self.nesting.open(span)?;
                self.brackets += 1;
            }
            Token::RightParen if self.brackets > 0 => {
                self.nesting.close();
                self.brackets -= 1;
            }
            Token::Then => self.then(ends_line),
            Token::Else | Token::ElseIf => return Ok(self.branch(token, span)),
            Token::Case | Token::CaseElse => return Ok(self.reach(Kind::Select, "CASE", span)),
            _ => {
                if let Some(kind) = Kind::closed_by(token) {
                    return Ok(self.close(kind, span));
                }
                if let Some(kind) = Kind::opened_by(token).filter(|_| !self.inside_statement) {
                    self.begin(kind, span)?;
                }
            }
        }
        Ok(true)
    }

    fn innermost(&mut self, kind: Kind) -> Option<&mut Open> {
        self.open.last_mut().filter(|open| open.kind == kind)
    }

    fn begin(&mut self, kind: Kind, span: Span) -> Result<(), Box<Diagnostic>> {
        if kind.is_procedure()
            && let Some(depth) = self.open.iter().position(|open| open.kind.is_procedure())
        {
            self.close_down_to(depth, span);
        }
        self.nesting.open(span)?;
        self.open.push(Open {
            kind,
            span,
            has_then: false,
            has_else: false,
        });
        Ok(())
    }

    fn then(&mut self, ends_line: bool) {
        if let Some(open) = self.innermost(Kind::If)
            && !mem::replace(&mut open.has_then, true)
            && !ends_line
        {
            open.kind = Kind::OneLineIf;
        }
    }

    fn branch(&mut self, token: &Token, span: Span) -> bool {
        let word = if *token == Token::Else {
            "ELSE"
        } else {
            "ELSEIF"
        };
        while self
            .innermost(Kind::OneLineIf)
            .is_some_and(|open| open.has_else)
        {
            self.insert_closer(span);
        }
        let enclosing = self.open.iter().rfind(|open| open.kind != Kind::OneLineIf);
        if !self.held.is_empty() && enclosing.is_some_and(|open| open.kind == Kind::If) {
            self.end_one_line_ifs();
        }
        self.output.append(&mut self.held);
        if self.innermost(Kind::OneLineIf).is_none() && !self.reach(Kind::If, word, span) {
            return false;
        }
        let Some(open) = self.open.last_mut() else {
            return false;
        };
        if open.has_else {
            let error = Diagnostic::error(span, format!("`{word}` cannot follow `ELSE`"));
            self.errors
                .push(error.with_related(open.span, "in this `IF`"));
            return false;
        }
        open.has_else = *token == Token::Else;
        true
    }

    fn close(&mut self, kind: Kind, span: Span) -> bool {
        let fits = self.reach(kind, kind.words().1, span);
        if fits {
            self.open.pop();
            self.nesting.close();
        }
        fits
    }

    /// Makes the nearest block of a kind the innermost one, for a word that belongs to it.
    fn reach(&mut self, kind: Kind, word: &str, span: Span) -> bool {
        let Some(depth) = self.open.iter().rposition(|open| open.kind == kind) else {
            let opener = kind.words().0;
            let mut error = Diagnostic::error(span, format!("`{word}` without `{opener}`"));
            if kind == Kind::If {
                let help = "each branch of a one-line IF is one statement; \
                            for more, end the line after THEN";
                error = error.with_help(help);
            }
            self.errors.push(error);
            return false;
        };
        self.close_down_to(depth + 1, span);
        true
    }

    fn close_down_to(&mut self, depth: usize, at: Span) {
        while let Some(&Open { kind, span, .. }) = self.open[depth..].last() {
            let (opener, closer, _) = kind.words();
            if kind != Kind::OneLineIf && !(kind == Kind::If && self.lost_track_of_ifs) {
                let error = Diagnostic::error(span, format!("this `{opener}` has no `{closer}`"));
                self.errors
                    .push(error.with_related(at, format!("expected `{closer}` before this")));
            }
            self.insert_closer(at);
            self.output.push((at.start, Token::Break, at.start));
        }
    }

    fn end_one_line_ifs(&mut self) {
        let Some(&(start, _, end)) = self.held.first() else {
            return;
        };
        while self.innermost(Kind::OneLineIf).is_some() {
            self.insert_closer(Span::new(start, end));
        }
        self.output.append(&mut self.held);
    }

    fn insert_closer(&mut self, at: Span) {
        if let Some(open) = self.open.pop() {
            self.nesting.close();
            self.output.push((at.start, open.kind.words().2, at.start));
        }
    }
}
