//! Writes expressions as BrightScript.

use rethrow_core::translate::portable::{Expr, Kinds, Literal, Node, Op, Traits};
use rethrow_core::translate::write::{Phrase, fill, is_word, listed, promoted};

use super::write::Writer;

const OR: u8 = 1;
const AND: u8 = 2;
const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const SHIFT: u8 = 5;
const SUM: u8 = 6;
const PRODUCT: u8 = 7;
const SIGN: u8 = 8;
const POWER: u8 = 9;
/// A literal, which no `.` or `[` follows without brackets.
const LITERAL: u8 = 10;

impl Writer<'_> {
    /// Whether a map may meet keys that differ only in case.
    pub(super) fn is_case_sensitive(&self, map: &Expr) -> bool {
        self.program
            .sites_of(&map.ty)
            .any(|site| site.keys.may_have(Traits::CAPITAL) || site.asked.may_have(Traits::CAPITAL))
    }

    fn expressions(&self, exprs: &[Expr]) -> Vec<String> {
        exprs
            .iter()
            .map(|expr| self.expression(expr).text)
            .collect()
    }

    pub(super) fn expression(&self, expr: &Expr) -> Phrase {
        let part = |index: usize| self.expression(&expr.parts[index]);
        let literal = |phrase: Phrase| Phrase::new(phrase.text, LITERAL);
        match &expr.node {
            Node::Literal(value) => self.literal(value),
            Node::Variable(id) => {
                let variable = self.program.variable(*id);
                Phrase::atom(format!(
                    "{}{}",
                    if variable.global { "m." } else { "" },
                    variable.name
                ))
            }
            Node::Function(id) => Phrase::atom(&self.program.function(*id).name),
            Node::List => literal(listed("[", &self.expressions(&expr.parts), "]")),
            Node::Map => {
                let entry = |entry: &[Expr]| match member(&entry[0]) {
                    Some(name) => format!("{name}: {}", self.expression(&entry[1])),
                    None => self.expressions(entry).join(": "),
                };
                let entries: Vec<String> = expr.parts.chunks(2).map(entry).collect();
                let map = if entries.is_empty() {
                    Phrase::atom("{}")
                } else {
                    listed("{ ", &entries, " }")
                };
                if self.is_case_sensitive(expr) {
                    Phrase::atom(format!("caseSensitive({map})"))
                } else {
                    literal(map)
                }
            }
            Node::Is(kind) => self.test(&expr.parts[0], *kind, true),
            Node::And => part(0).infix("and", AND, &part(1)),
            Node::Or => part(0).infix("or", OR, &part(1)),
            Node::Call(id) => Phrase::call(
                &self.program.function(*id).name,
                (0..expr.parts.len()).map(part),
            ),
            Node::CallValue => Phrase::call(&part(0).text, (1..expr.parts.len()).map(part)),
            Node::Foreign(template, _) => self.filled(template, expr),
            Node::Op(op) => self.operation(*op, expr),
            node => unreachable!("a flattened program has no {node:?} as an operand"),
        }
    }

    fn filled(&self, template: &str, expr: &Expr) -> Phrase {
        let operands: Vec<Phrase> = expr
            .parts
            .iter()
            .map(|part| self.expression(part))
            .collect();
        Phrase::atom(fill(template, &operands))
    }

    /// A device may have boxed a value, so its interface is a surer test than its type's name.
    fn test(&self, subject: &Expr, kind: Kinds, holds: bool) -> Phrase {
        let subject = self.expression(subject);
        let (equal, unequal) = if holds { ("=", "<>") } else { ("<>", "=") };
        let has =
            |interface: &str| format!("GetInterface({subject}, \"{interface}\") {unequal} invalid");
        let text = match kind {
            Kinds::NIL => format!("{} {equal} invalid", subject.at(SHIFT)),
            Kinds::INT => format!(
                "Type({subject}).Instr(\"Int\") {} 0",
                if holds { ">=" } else { "<" }
            ),
            Kinds::BOOL => has("ifBoolean"),
            Kinds::FLOAT => has("ifDouble"),
            Kinds::STR => has("ifString"),
            Kinds::LIST => format!("Type({subject}) {equal} \"roArray\""),
            Kinds::MAP => format!("Type({subject}) {equal} \"roAssociativeArray\""),
            _ => has("ifFunction"),
        };
        Phrase::new(text, COMPARISON)
    }

    fn operation(&self, op: Op, expr: &Expr) -> Phrase {
        if let Some((sign, level)) = operator(op) {
            let [left, right] = promoted(expr).map(|operand| self.expression(operand));
            return match level {
                POWER | COMPARISON => left.unchained(sign, level, &right),
                _ => left.infix(sign, level, &right),
            };
        }
        let first = || self.expression(&expr.parts[0]);
        match (op, expr.parts.as_slice()) {
            (Op::Not, [test]) if let Node::Is(kind) = test.node => {
                self.test(&test.parts[0], kind, false)
            }
            (Op::Not, _) => Phrase::new(format!("not {}", first().at(SHIFT)), NOT),
            (Op::Negate, _) => first().prefix("-", SIGN),
            (Op::ToFloat, _) => first().infix("*", PRODUCT, &Phrase::atom("1#")),
            (Op::Truncate, _) if self.is_wide => first().infix("\\", PRODUCT, &Phrase::atom("1&")),
            (Op::Concat, parts) => {
                let texts = parts.iter().map(|part| self.expression(part));
                // Joining is associative, so a piece that is itself a sum needs no brackets.
                let unbracketed = |text: Phrase| Phrase::new(text.at(SUM), text.level.max(PRODUCT));
                match parts {
                    [only] => self.expression(only),
                    _ => Phrase::joined(texts.map(unbracketed), SUM),
                }
            }
            (Op::Entry | Op::Lookup, [map, key])
                if let Some(name) = member(key)
                    && !self.is_case_sensitive(map) =>
            {
                Phrase::atom(format!("{}.{name}", first().at(Phrase::ATOM)))
            }
            _ if self.is_wide && op.result() == Kinds::INT => self
                .filled(template(op, expr), expr)
                .infix("+", SUM, &Phrase::atom("0&")),
            _ => self.filled(template(op, expr), expr),
        }
    }

    fn literal(&self, value: &Literal) -> Phrase {
        let number =
            |text: String| Phrase::new(&text, if text.starts_with('-') { SIGN } else { LITERAL });
        match value {
            Literal::Nil | Literal::Unset => Phrase::atom("invalid"),
            Literal::Bool(truth) => Phrase::new(truth.to_string(), LITERAL),
            Literal::Int(i64::MIN) => Phrase::new(format!("{}& - 1", i64::MIN + 1), SUM),
            // Without a suffix, ten digits make a Double.
            Literal::Int(whole) if self.is_wide || whole.abs() > i64::from(i32::MAX) => {
                number(format!("{whole}&"))
            }
            Literal::Int(whole) if whole.abs() >= 1_000_000_000 => number(format!("{whole}%")),
            Literal::Int(whole) => number(whole.to_string()),
            Literal::Float(real) if real.is_nan() => Phrase::new("1D999 - 1D999", SUM),
            Literal::Float(real) if real.is_infinite() => number(format!("{}D999", real.signum())),
            Literal::Float(real) => number(match format!("{real:?}") {
                // `brs` takes no exponent after ten digits.
                text if text.find('e').is_some_and(|at| at > 9) => format!("{real}#"),
                text if text.contains('e') => text.replace('e', "D"),
                text => format!("{}#", text.trim_end_matches(".0")),
            }),
            Literal::Text(text) | Literal::Symbol(text) => {
                Phrase::spliced(text, char::is_control, quoted, "Chr", SUM)
            }
        }
    }
}

fn operator(op: Op) -> Option<(&'static str, u8)> {
    Some(match op {
        Op::Add => ("+", SUM),
        Op::Subtract => ("-", SUM),
        Op::Multiply => ("*", PRODUCT),
        Op::Divide => ("/", PRODUCT),
        Op::Quotient => ("\\", PRODUCT),
        Op::Remainder | Op::FloatRemainder => ("mod", PRODUCT),
        Op::Power => ("^", POWER),
        Op::BitAnd => ("and", AND),
        Op::BitOr => ("or", OR),
        Op::ShiftLeft => ("<<", SHIFT),
        Op::Equal => ("=", COMPARISON),
        Op::NotEqual => ("<>", COMPARISON),
        Op::Less => ("<", COMPARISON),
        Op::LessOrEqual => ("<=", COMPARISON),
        Op::Greater => (">", COMPARISON),
        Op::GreaterOrEqual => (">=", COMPARISON),
        _ => return None,
    })
}

fn template(op: Op, expr: &Expr) -> &'static str {
    match op {
        Op::Truncate => "Fix({0})",
        Op::IntText | Op::BoolText => "{0}.ToStr()",
        Op::ParseInt => "{0}.ToInt()",
        Op::Length => "{0}.Len()",
        Op::Count | Op::Size => "{0}.Count()",
        Op::Slice => "{0}.Mid({1}, {2})",
        Op::SliceFrom => "{0}.Mid({1})",
        Op::Find if expr.parts[2].as_int() == Some(0) => "{0}.Instr({1})",
        Op::Find => "{0}.Instr({2}, {1})",
        Op::StartsWith => "{0}.StartsWith({1})",
        Op::EndsWith => "{0}.EndsWith({1})",
        Op::Upper => "UCase({0})",
        Op::Lower => "LCase({0})",
        Op::Trim => "{0}.Trim()",
        Op::Replace => "{0}.Replace({1}, {2})",
        Op::Repeat => "String({1}, {0})",
        Op::Code => "Asc({0})",
        Op::Character => "Chr({0})",
        Op::Split => "{0}.Split({1})",
        Op::Join => "{0}.Join({1})",
        Op::Item | Op::ItemOrNil | Op::Entry | Op::Lookup => "{0}[{1}]",
        Op::Push => "{0}.Push({1})",
        Op::Unshift => "{0}.Unshift({1})",
        Op::Pop => "{0}.Pop()",
        Op::Shift => "{0}.Shift()",
        Op::RemoveAt | Op::Remove => "{0}.Delete({1})",
        Op::Append => "{0}.Append({1})",
        Op::Reverse => "{0}.Reverse()",
        Op::Clear => "{0}.Clear()",
        Op::Has => "{0}.DoesExist({1})",
        Op::SortedKeys => "{0}.Keys()",
        _ => unreachable!("a rewrite has removed {op:?}"),
    }
}

/// A key that can follow a dot, which would make it lower case.
fn member(key: &Expr) -> Option<&str> {
    key.as_text()
        .filter(|name| is_word(name) && !name.contains(char::is_uppercase) && *name != "rem")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}
