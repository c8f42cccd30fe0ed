//! Parses a prelude's items straight into a program.

use std::rc::Rc;

use super::Signature;
use super::lexer::{Lexeme, Token};
use crate::source::Span;
use crate::translate::portable::{
    Expr, Kinds, Label, Literal, Node, Obstacle, Op, Program, Role, VarId,
};

/// The last parameter of each helper in a prelude that starts with `with_site`.
const SITE: &str = "site";

const NOWHERE: Span = Span::new(0, 0);

/// The binary operators, loosest first.
const LEVELS: [&[(&str, Node)]; 6] = [
    &[("||", Node::Or)],
    &[("&&", Node::And)],
    &[
        ("==", Node::Op(Op::Equal)),
        ("!=", Node::Op(Op::NotEqual)),
        ("<", Node::Op(Op::Less)),
        ("<=", Node::Op(Op::LessOrEqual)),
        (">", Node::Op(Op::Greater)),
        (">=", Node::Op(Op::GreaterOrEqual)),
    ],
    &[("++", Node::Op(Op::Concat))],
    &[("+", Node::Op(Op::Add)), ("-", Node::Op(Op::Subtract))],
    &[
        ("*", Node::Op(Op::Multiply)),
        ("/", Node::Op(Op::Divide)),
        ("%", Node::Op(Op::Remainder)),
    ],
];

pub(super) struct Parser<'a> {
    program: &'a mut Program,
    lexemes: &'a [Lexeme],
    at: usize,
    scope: Vec<(&'static str, VarId)>,
    loops: Vec<Label>,
}

impl<'a> Parser<'a> {
    pub fn new(program: &'a mut Program, lexemes: &'a [Lexeme], at: usize) -> Self {
        Self {
            program,
            lexemes,
            at,
            scope: Vec::new(),
            loops: Vec::new(),
        }
    }

    fn fail(&self, problem: &str) -> ! {
        panic!(
            "{problem} in this line of a prelude: {}",
            self.lexemes[self.at - 1].line
        )
    }

    fn advance(&mut self) -> Token {
        self.at += 1;
        self.lexemes[self.at - 1].token.clone()
    }

    fn sees(&self, word: &str) -> bool {
        matches!(self.lexemes[self.at].token, Token::Word(own) if own == word)
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.sees(word);
        self.at += usize::from(found);
        found
    }

    /// Takes a mark that would begin a new statement at the start of a line.
    fn eat_on_line(&mut self, word: &str) -> bool {
        !self.lexemes[self.at].starts_line && self.eat(word)
    }

    fn expect(&mut self, word: &str) {
        if !self.eat(word) {
            self.fail(&format!("expected `{word}`"));
        }
    }

    fn word(&mut self) -> &'static str {
        match self.advance() {
            Token::Word(word) => word,
            _ => self.fail("expected a name"),
        }
    }

    fn text(&mut self) -> Rc<str> {
        match self.advance() {
            Token::Text(text) => text,
            _ => self.fail("expected a string"),
        }
    }

    fn separated<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self));
            if !self.sees(close) {
                self.expect(",");
            }
        }
        items
    }

    pub fn kinds_item(&mut self) -> (&'static str, Kinds) {
        let name = self.word();
        self.expect("=");
        (name, self.kinds())
    }

    pub fn global_item(&mut self) -> (&'static str, Literal) {
        let name = self.word();
        self.expect("=");
        let initial = self.unary().as_literal().cloned();
        (
            name,
            initial.unwrap_or_else(|| self.fail("expected a literal")),
        )
    }

    pub fn role(&mut self) -> Role {
        match (self.eat("inline"), self.eat("outline")) {
            (true, _) => Role::Inline,
            (_, true) => Role::Outline,
            _ => Role::Helper,
        }
    }

    /// A clause's signature, and where its parameters start.
    pub fn signature(&mut self) -> (Signature, usize) {
        let prefix = if self.eat("native") { "native " } else { "" };
        self.expect("fn");
        let name = match self.advance() {
            Token::Word(word) => format!("{prefix}{word}"),
            Token::Text(text) => format!("{prefix}{text}"),
            _ => self.fail("expected a name"),
        };
        let start = self.at;
        ((name, self.parameters().len()), start)
    }

    fn parameters(&mut self) -> Vec<(&'static str, Option<Kinds>)> {
        self.expect("(");
        self.separated(")", |this| {
            (this.word(), this.eat(":").then(|| this.kinds()))
        })
    }

    fn kinds(&mut self) -> Kinds {
        let name = self.word();
        let known = Kinds::named(name).or_else(|| self.program.library.kinds.get(name).copied());
        let first = known.unwrap_or_else(|| self.fail("unknown kind"));
        if self.eat("|") {
            first | self.kinds()
        } else {
            first
        }
    }

    /// When the clause applies, unless it always does, and its body.
    pub fn clause(&mut self, parameters: &[VarId]) -> (Option<Expr>, Expr) {
        let mut tests = Vec::new();
        let written = self.parameters().into_iter().chain([(SITE, None)]);
        for ((name, kinds), &id) in written.zip(parameters) {
            let variable = self.program.variable_mut(id);
            if variable.name.is_empty() {
                variable.name = name.to_owned();
            }
            self.scope.push((name, id));
            let kinds = kinds.filter(|&kinds| kinds != Kinds::ANY);
            tests.extend(kinds.map(|kinds| Expr::variable(id, NOWHERE).inside(Node::Is(kinds))));
        }
        if self.eat("when") {
            tests.push(self.expression());
        }
        let body = if self.eat("=") {
            self.statement()
        } else {
            self.block()
        };
        let next = &self.lexemes[self.at];
        if !next.starts_item && next.token != Token::End {
            self.fail("expected the end of the helper");
        }
        (tests.into_iter().reduce(Expr::and), body)
    }

    fn block(&mut self) -> Expr {
        self.expect("{");
        let outer = self.scope.len();
        let mut items = Vec::new();
        while !self.eat("}") {
            items.push(self.statement());
            self.eat(";");
        }
        self.scope.truncate(outer);
        Expr::block(items, NOWHERE)
    }

    fn declare(&mut self, name: &'static str) -> VarId {
        let id = self.program.add_temporary(name);
        self.program.variable_mut(id).explains = true;
        self.scope.push((name, id));
        id
    }

    fn loop_body(&mut self, label: Label) -> Expr {
        self.loops.push(label);
        let body = self.block();
        self.loops.pop();
        body
    }

    fn statement(&mut self) -> Expr {
        if self.eat("let") {
            let name = self.word();
            self.expect("=");
            let value = self.expression();
            return Expr::assign(self.declare(name), value, NOWHERE);
        }
        if self.eat("while") {
            let label = self.program.add_label();
            let parts = vec![self.expression(), self.loop_body(label)];
            return Expr::new(Node::While(label), parts, NOWHERE);
        }
        if self.eat("for") {
            return self.for_loop();
        }
        let mut target = self.expression();
        let value = if self.eat("=") {
            self.expression()
        } else if self.eat("+=") {
            Expr::op(Op::Add, vec![target.clone(), self.expression()], NOWHERE)
        } else if self.eat("-=") {
            Expr::op(
                Op::Subtract,
                vec![target.clone(), self.expression()],
                NOWHERE,
            )
        } else {
            return target;
        };
        let store = match target.node {
            Node::Variable(id) => return Expr::assign(id, value, NOWHERE),
            Node::Op(Op::Item) => Op::SetItem,
            Node::Op(Op::Entry) => Op::SetEntry,
            _ => self.fail("this cannot be assigned to"),
        };
        target.parts.insert(0, value);
        Expr::op(store, target.parts, NOWHERE)
    }

    fn for_loop(&mut self) -> Expr {
        let label = self.program.add_label();
        let name = self.word();
        self.expect("in");
        let mut parts = vec![self.expression()];
        let step = if self.eat("to") {
            Some(1)
        } else {
            self.eat("downto").then_some(-1)
        };
        parts.extend(step.map(|_| self.expression()));
        parts.insert(0, Expr::variable(self.declare(name), NOWHERE));
        parts.push(self.loop_body(label));
        let node = step.map_or(Node::Each { label, live: false }, |step| {
            Node::Count(label, step)
        });
        Expr::new(node, parts, NOWHERE)
    }

    fn expression(&mut self) -> Expr {
        self.binary(0)
    }

    fn binary(&mut self, level: usize) -> Expr {
        let Some(operators) = LEVELS.get(level) else {
            return self.unary();
        };
        let mut left = self.binary(level + 1);
        while let Some((_, node)) = operators.iter().find(|(mark, _)| {
            if *mark == "-" {
                self.eat_on_line(mark)
            } else {
                self.eat(mark)
            }
        }) {
            left = Expr::new(node.clone(), vec![left, self.binary(level + 1)], NOWHERE);
        }
        left
    }

    fn unary(&mut self) -> Expr {
        if self.eat("!") {
            return self.unary().negated();
        }
        if self.eat("-") {
            let operand = self.unary();
            return match operand.node {
                Node::Literal(Literal::Int(number)) => Expr::int(-number, NOWHERE),
                Node::Literal(Literal::Float(number)) => {
                    Expr::literal(Literal::Float(-number), NOWHERE)
                }
                _ => operand.inside(Node::Op(Op::Negate)),
            };
        }
        let mut expr = self.primary();
        loop {
            expr = if self.eat_on_line("[") {
                let position = self.expression();
                self.expect("]");
                Expr::op(Op::Item, vec![expr, position], NOWHERE)
            } else if self.eat(".") {
                Expr::op(
                    Op::Entry,
                    vec![expr, Expr::text(self.word(), NOWHERE)],
                    NOWHERE,
                )
            } else if self.eat("is") {
                expr.inside(Node::Is(self.kinds()))
            } else if self.eat("as") {
                expr.inside(Node::As(self.kinds()))
            } else {
                return expr;
            };
        }
    }

    fn obstacle(&mut self) -> Rc<Obstacle> {
        let reason = self.text();
        self.expect(",");
        Obstacle::new(&reason, &self.text())
    }

    fn primary(&mut self) -> Expr {
        let word = match self.advance() {
            Token::Int(number) => return Expr::int(number, NOWHERE),
            Token::Float(number) => return Expr::literal(Literal::Float(number), NOWHERE),
            Token::Text(text) => return Expr::text(&text, NOWHERE),
            Token::Word(word) => word,
            Token::Summary(_) | Token::End => self.fail("expected an expression"),
        };
        let leaf = |node| Expr::leaf(node, NOWHERE);
        match word {
            "nil" => Expr::nil(NOWHERE),
            "unset" => Expr::literal(Literal::Unset, NOWHERE),
            "true" | "false" => Expr::bool(word == "true", NOWHERE),
            "MIN" => Expr::int(i64::MIN, NOWHERE),
            "MAX" => Expr::int(i64::MAX, NOWHERE),
            ":" => Expr::literal(Literal::Symbol(self.word().into()), NOWHERE),
            "(" => {
                let inner = self.expression();
                self.expect(")");
                inner
            }
            "[" => Expr::new(Node::List, self.separated("]", Self::expression), NOWHERE),
            "#" => self.map(),
            "if" => self.conditional(),
            "try" => {
                let body = self.block();
                self.expect("catch");
                let name = self.word();
                let caught = self.declare(name);
                Expr::attempt(body, caught, self.block(), NOWHERE)
            }
            "return" => self.expression().inside(Node::Return),
            "throw" => self.expression().inside(Node::Throw),
            "break" => leaf(Node::Break(self.loops[self.loops.len() - 1])),
            "continue" => leaf(Node::Continue(self.loops[self.loops.len() - 1])),
            "refuse" => leaf(Node::Refuse(self.obstacle())),
            "unkept" => leaf(Node::Unkept(self.word().into())),
            "caveat" => leaf(Node::Caveat(self.obstacle())),
            "need" => leaf(Node::Need(self.word().into())),
            "foreign" => {
                let kinds = self.kinds();
                let template = self.text();
                self.expect("(");
                Expr::new(
                    Node::Foreign(template, kinds),
                    self.separated(")", Self::expression),
                    NOWHERE,
                )
            }
            "native" => {
                let name = format!("native {}", self.word());
                self.call(&name)
            }
            _ if word.starts_with('$') => Expr::bool(self.program.flag(&word[1..]), NOWHERE),
            _ if self.sees("(") && !self.lexemes[self.at].starts_line => self.call(word),
            _ => {
                let local = self
                    .scope
                    .iter()
                    .rfind(|(name, _)| *name == word)
                    .map(|&(_, id)| id);
                let id = local.or_else(|| self.program.prelude_global(word));
                Expr::variable(
                    id.unwrap_or_else(|| self.fail(&format!("unknown name `{word}`"))),
                    NOWHERE,
                )
            }
        }
    }

    fn map(&mut self) -> Expr {
        self.expect("{");
        let entries = self.separated("}", |this| {
            let key = if this.sees(":") {
                this.unary()
            } else {
                Expr::text(this.word(), NOWHERE)
            };
            this.expect(":");
            [key, this.expression()]
        });
        Expr::new(Node::Map, entries.into_iter().flatten().collect(), NOWHERE)
    }

    fn conditional(&mut self) -> Expr {
        let condition = self.expression();
        let then = self.block();
        if !self.eat("else") {
            return Expr::when(condition, then, NOWHERE);
        }
        let otherwise = if self.eat("if") {
            self.conditional()
        } else {
            self.block()
        };
        Expr::branch(condition, then, otherwise, NOWHERE)
    }

    fn call(&mut self, name: &str) -> Expr {
        self.expect("(");
        let mut arguments = self.separated(")", Self::expression);
        let node = match name.strip_prefix('@') {
            Some("call") => Some(Node::CallValue),
            Some(op) => Op::named(op).map(Node::Op),
            None => self.program.link(name, arguments.len()).map(|id| {
                if self.program.function(id).parameters.len() > arguments.len() {
                    let own = self.scope.iter().find(|(name, _)| *name == SITE);
                    arguments.push(
                        own.map_or(Expr::nil(NOWHERE), |&(_, id)| Expr::variable(id, NOWHERE)),
                    );
                }
                Node::Call(id)
            }),
        };
        Expr::new(
            node.unwrap_or_else(|| self.fail(&format!("unknown `{name}`"))),
            arguments,
            NOWHERE,
        )
    }
}
