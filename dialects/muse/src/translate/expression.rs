//! Writes expressions as Muse.

use rethrow_core::translate::portable::{Expr, Kinds, Literal, Node, Op, Traits};
use rethrow_core::translate::rewrite::{is_record, line_text};
use rethrow_core::translate::write::{
    Phrase, compares_bool_with_number, comparison_sign, escape, known_character, listed, promoted,
};

use super::write::Writer;

const CHOICE: u8 = 0;
const OR: u8 = 1;
const AND: u8 = 2;
const COMPARISON: u8 = 3;
const BIT_OR: u8 = 4;
const BIT_XOR: u8 = 5;
const BIT_AND: u8 = 6;
const SHIFT: u8 = 7;
const SUM: u8 = 8;
const PRODUCT: u8 = 9;
const POWER: u8 = 10;
const PREFIX: u8 = 11;

impl Writer<'_> {
    pub(super) fn condition(&self, expr: &Expr) -> String {
        self.expression(expr).at(OR)
    }

    pub(super) fn print(&self, text: &Expr) -> String {
        let line = line_text(text);
        let word = if line.is_some() { "println" } else { "print" };
        match line.as_ref().unwrap_or(text) {
            text if text.as_text() == Some("") => format!("{word}()"),
            text => format!("{word}({})", self.shown(text)),
        }
    }

    /// A text where Muse converts a number or a boolean by itself.
    fn shown(&self, text: &Expr) -> Phrase {
        match text.node {
            Node::Op(Op::IntText | Op::FloatText | Op::BoolText) => self.compared(&text.parts[0]),
            _ => self.expression(text),
        }
    }

    /// An operand for which an unsigned integer will do as well.
    fn compared(&self, expr: &Expr) -> Phrase {
        self.unsigned(expr).unwrap_or_else(|| self.expression(expr))
    }

    /// A length that Muse gives as an unsigned integer.
    fn unsigned(&self, expr: &Expr) -> Option<Phrase> {
        let Node::Op(op) = expr.node else { return None };
        let operand = expr.parts.first()?;
        let is_native = match op {
            Op::Size | Op::ByteLength => true,
            Op::Count => !self.layout.grows(operand),
            Op::Length => !operand.ty.may_have(Traits::NON_ASCII),
            _ => false,
        };
        is_native.then(|| self.filled("{0}.len()", expr))
    }

    fn arguments(&self, exprs: &[Expr]) -> Vec<String> {
        exprs
            .iter()
            .map(|expr| self.expression(expr).text)
            .collect()
    }

    pub(super) fn expression(&self, expr: &Expr) -> Phrase {
        let part = |index: usize| self.expression(&expr.parts[index]);
        let call = |callee: &str, first| Phrase::call(callee, (first..expr.parts.len()).map(part));
        match &expr.node {
            Node::Literal(value) => literal(value),
            Node::Variable(id) => Phrase::atom(&self.program.variable(*id).name),
            Node::Function(id) => Phrase::atom(&self.program.function(*id).name),
            Node::List => self.list(listed("[", &self.arguments(&expr.parts), "]"), expr),
            Node::Map => self.map(expr),
            Node::Is(Kinds::NIL) => part(0).unchained("==", COMPARISON, &Phrase::atom("nil")),
            Node::Is(kind) => self.filled(test(*kind), expr),
            Node::And => part(0).infix("and", AND, &part(1)),
            Node::Or => part(0).infix("or", OR, &part(1)),
            Node::If => {
                let condition = part(0).at(OR);
                let then = part(1).at(OR);
                Phrase::new(
                    format!("if {condition} then {then} else {}", part(2)),
                    CHOICE,
                )
            }
            Node::Block if expr.parts.is_empty() => Phrase::atom("nil"),
            Node::Call(id) => call(&self.program.function(*id).name, 0),
            Node::CallValue => call(&part(0).at(Phrase::ATOM), 1),
            Node::Op(op) => self.operation(*op, expr),
            node => unreachable!("a flattened program has no {node:?} as an operand"),
        }
    }

    fn list(&self, items: Phrase, list: &Expr) -> Phrase {
        if self.layout.grows(list) {
            self.runtime.call("growing_list({0})", &[items])
        } else {
            items
        }
    }

    fn map(&self, expr: &Expr) -> Phrase {
        let entry = |entry: &[Expr]| {
            format!(
                "{}: {}",
                self.condition(&entry[0]),
                self.expression(&entry[1])
            )
        };
        let entries: Vec<String> = expr.parts.chunks(2).map(entry).collect();
        let map = if entries.is_empty() {
            Phrase::atom("{,}")
        } else {
            listed("{", &entries, "}")
        };
        match self.layout.shrinks(expr) {
            true if is_record(expr) => {
                Phrase::atom(format!("{{:entries: {map}, \"is_record\": true}}"))
            }
            true => Phrase::atom(format!("{{:entries: {map}}}")),
            false => map,
        }
    }

    pub(super) fn filled(&self, template: &str, expr: &Expr) -> Phrase {
        let mut operands: Vec<Phrase> = expr
            .parts
            .iter()
            .map(|part| self.expression(part))
            .collect();
        if let Node::Op(op @ (Op::Size | Op::Has | Op::Entry | Op::Lookup | Op::Keys)) = expr.node
            && op
                .container()
                .is_some_and(|map| self.layout.shrinks(&expr.parts[map]))
        {
            operands[0] = Phrase::atom(format!("{}.entries", operands[0].at(Phrase::ATOM)));
        }
        self.runtime.call(template, &operands)
    }

    fn operation(&self, op: Op, expr: &Expr) -> Phrase {
        if let Some(length) = self.unsigned(expr) {
            return Phrase::atom("0").infix("+", SUM, &length);
        }
        if let Some(character) = known_character(expr) {
            return literal(&Literal::Text(character.to_string().into()));
        }
        if op.is_comparison() {
            return self.comparison(op, expr);
        }
        let first = || self.expression(&expr.parts[0]);
        let as_float = |phrase: Phrase| phrase.infix("*", PRODUCT, &Phrase::atom("1.0"));
        if let Some((sign, level)) = operator(op) {
            // An integer zero would be no divisor.
            let may_fail = op == Op::Divide && expr.parts[1].ty.may_have(Traits::ZERO);
            let [left, right] = if may_fail {
                [&expr.parts[0], &expr.parts[1]]
            } else {
                promoted(expr)
            };
            // The left operand decides whether an integer result is signed.
            let right = match level {
                SUM | PRODUCT if op != Op::FloatRemainder => self.compared(right),
                _ => self.expression(right),
            };
            let result = self.expression(left).infix(sign, level, &right);
            return if op == Op::FloatRemainder {
                as_float(result)
            } else {
                result
            };
        }
        match op {
            Op::Not if expr.parts[0].node == Node::Is(Kinds::NIL) => {
                let subject = self.expression(&expr.parts[0].parts[0]);
                subject.unchained("!=", COMPARISON, &Phrase::atom("nil"))
            }
            Op::Not => self.prefixed("not ", &expr.parts[0]),
            Op::Negate => self.prefixed("-", &expr.parts[0]),
            Op::ToFloat => as_float(first()),
            Op::Truncate => first().infix("//", PRODUCT, &Phrase::atom("1")),
            Op::Concat | Op::IntText | Op::FloatText | Op::BoolText => self.text(expr.pieces()),
            Op::Contains => {
                let count = self.filled("{0}.split({1}).len()", expr);
                count.unchained(">", COMPARISON, &Phrase::atom("1"))
            }
            Op::Repeat if !expr.parts[1].ty.may_have(Traits::NEGATIVE) => {
                first().infix("*", PRODUCT, &self.expression(&expr.parts[1]))
            }
            Op::Split => self.list(self.filled("{0}.split({1})", expr), expr),
            _ => self.filled(self.template(op, expr), expr),
        }
    }

    /// A prefix binds tighter than a call or an index.
    fn prefixed(&self, sign: &str, operand: &Expr) -> Phrase {
        let phrase = self.expression(operand);
        match operand.node {
            Node::Variable(_) => Phrase::new(format!("{sign}{phrase}"), PREFIX),
            _ => Phrase::new(format!("{sign}({phrase})"), PREFIX),
        }
    }

    fn comparison(&self, op: Op, expr: &Expr) -> Phrase {
        let (left, right) = (&expr.parts[0], &expr.parts[1]);
        let is_equality = matches!(op, Op::Equal | Op::NotEqual);
        let sign = comparison_sign(op, ["==", "!="]);
        let for_floats = match op {
            Op::Equal | Op::NotEqual => "float_equal({0}, {1})",
            Op::Less => "float_below({0}, {1})",
            Op::LessOrEqual => "float_at_most({0}, {1})",
            Op::Greater => "float_above({0}, {1})",
            _ => "float_at_least({0}, {1})",
        };
        let are_numbers = left.ty.is(Kinds::NUMBER) && right.ty.is(Kinds::NUMBER);
        let is_delicate = self.is_delicate(op, left, right);
        let test =
            if is_equality && (compares_bool_with_number(expr) || is_delicate && !are_numbers) {
                self.filled("same_value({0}, {1})", expr)
            } else if is_delicate {
                self.filled(for_floats, expr)
            } else {
                return self
                    .compared(left)
                    .unchained(sign, COMPARISON, &self.compared(right));
            };
        match op {
            Op::NotEqual => Phrase::new(format!("not ({test})"), PREFIX),
            _ => test,
        }
    }

    fn text(&self, pieces: &[Expr]) -> Phrase {
        if let [left, right] = pieces
            && !pieces.iter().any(Expr::is_conversion_to_text)
        {
            return self
                .expression(left)
                .infix("+", SUM, &self.expression(right));
        }
        let piece = |piece: &Expr| match piece.as_text() {
            Some(text) => escaped(text).replace('$', "\\$"),
            None => format!("${{{}}}", self.shown(piece)),
        };
        Phrase::atom(format!(
            "f\"{}\"",
            pieces.iter().map(piece).collect::<String>()
        ))
    }

    fn template(&self, op: Op, expr: &Expr) -> &'static str {
        // `?` would also absorb what a call among the operands throws.
        let calls = || expr.has_call();
        match op {
            Op::Floor => "round_down({0})",
            Op::IsNan => "is_nan({0})",
            Op::Identical => "({0} == {1})",
            Op::Length => "text_length({0})",
            Op::Slice => "text_slice({0}, {1}, {2})",
            Op::SliceFrom => "text_from({0}, {1})",
            Op::Find => "text_find({0}, {1}, {2})",
            Op::Upper => "text_upper({0})",
            Op::Lower => "text_lower({0})",
            Op::Trim => "text_trim({0})",
            Op::Replace => "text_replace({0}, {1}, {2})",
            Op::Repeat => "text_repeat({0}, {1})",
            Op::Code => "ascii_code({0})",
            Op::Count => "{0}.count",
            Op::Item | Op::Entry => "{0}[{1}]",
            Op::ItemOrNil if self.layout.grows(&expr.parts[0]) => "list_item_or_nil({0}, {1})",
            Op::ItemOrNil | Op::Lookup if calls() => "entry_or_nil({0}, {1})",
            Op::ItemOrNil | Op::Lookup => "({0}[{1}]?)",
            Op::Push => "list_push({0}, {1})",
            Op::Pop => "list_pop({0})",
            Op::Has => "map_has({0}, {1})",
            Op::Remove => "map_remove({0}, {1})",
            Op::Keys => "map_keys({0})",
            Op::Copy => "deep_copy({0})",
            _ => unreachable!("a rewrite has removed {op:?}"),
        }
    }
}

fn operator(op: Op) -> Option<(&'static str, u8)> {
    Some(match op {
        Op::Add => ("+", SUM),
        Op::Subtract => ("-", SUM),
        Op::Multiply => ("*", PRODUCT),
        Op::Divide => ("/", PRODUCT),
        Op::Quotient => ("//", PRODUCT),
        Op::Remainder | Op::FloatRemainder => ("%", PRODUCT),
        Op::Power => ("**", POWER),
        Op::BitAnd => ("&", BIT_AND),
        Op::BitOr => ("|", BIT_OR),
        Op::BitXor => ("^", BIT_XOR),
        Op::ShiftLeft => ("<<", SHIFT),
        Op::ShiftRight => (">>", SHIFT),
        _ => return None,
    })
}

fn test(kind: Kinds) -> &'static str {
    match kind {
        Kinds::BOOL => "is_boolean({0})",
        Kinds::INT => "is_integer({0})",
        Kinds::FLOAT => "is_float({0})",
        Kinds::STR => "is_string({0})",
        Kinds::LIST => "is_list({0})",
        Kinds::MAP => "is_map({0})",
        _ => "is_function({0})",
    }
}

fn literal(value: &Literal) -> Phrase {
    match value {
        Literal::Nil | Literal::Unset => Phrase::atom("nil"),
        Literal::Bool(truth) => Phrase::atom(truth.to_string()),
        Literal::Int(i64::MIN) => Phrase::new(format!("{} - 1", i64::MIN + 1), SUM),
        Literal::Int(number) => Phrase::new(number.to_string(), PREFIX),
        Literal::Float(number) if number.is_nan() => Phrase::new("0.0 / 0.0", PRODUCT),
        Literal::Float(number) if number.is_infinite() => {
            Phrase::new(format!("{:?} / 0.0", number.signum()), PRODUCT)
        }
        Literal::Float(number) if number.fract() == 0.0 => {
            Phrase::new(format!("{number}.0"), PREFIX)
        }
        Literal::Float(number) => Phrase::new(number.to_string(), PREFIX),
        Literal::Text(text) | Literal::Symbol(text) => {
            Phrase::atom(format!("\"{}\"", escaped(text)))
        }
    }
}

fn escaped(text: &str) -> String {
    escape(text, |control| control.escape_unicode().to_string())
}
