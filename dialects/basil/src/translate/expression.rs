//! Writes expressions as Basil.

use rethrow_core::translate::portable::{
    Expr, FunctionId, Kinds, Literal, Node, Op, Traits, VarId,
};
use rethrow_core::translate::rewrite::is_record;
use rethrow_core::translate::write::{
    Phrase, compares_bool_with_number, comparison_sign, counted_from_one, escape, is_word, listed,
    promoted,
};

use super::prepare::is_keyword;
use super::write::Writer;

const OR: u8 = 1;
const AND: u8 = 2;
const COMPARISON: u8 = 3;
const SUM: u8 = 4;
const PRODUCT: u8 = 5;
const PREFIX: u8 = 6;
/// A dictionary in braces, which a statement cannot start with.
const BRACES: u8 = 7;

impl Writer<'_> {
    /// A value that goes where floats may go too.
    pub(super) fn marked(&self, value: &Expr) -> Phrase {
        let phrase = self.expression(value);
        if self.marks_integers && value.ty.kinds & Kinds::NUMBER == Kinds::INT {
            self.runtime.call("as_integer({0})", &[phrase])
        } else {
            phrase
        }
    }

    pub(super) fn kept_in(&self, variable: VarId, value: &Expr) -> Phrase {
        if self.program.variable(variable).ty.may_be(Kinds::FLOAT) {
            self.marked(value)
        } else {
            self.expression(value)
        }
    }

    pub(super) fn result(&self, function: FunctionId, value: &Expr) -> Phrase {
        // A helper that stops at the limits of 64 bits gives them as INTEGERs, which print exactly.
        if matches!(value.as_int(), Some(i64::MIN | i64::MAX)) {
            return self
                .runtime
                .call("truncated({0})", &[self.expression(value)]);
        }
        let is_value = self.function_values.contains(&function);
        let result = &self.program.function(function).result;
        if self.marks_integers && (result.may_be(Kinds::FLOAT) || is_value) {
            self.marked(value)
        } else {
            self.expression(value)
        }
    }

    /// A text where Basil converts a number or a boolean by itself.
    pub(super) fn shown(&self, text: &Expr) -> Phrase {
        if text.is_conversion_to_text() {
            self.expression(&text.parts[0])
        } else {
            self.expression(text)
        }
    }

    /// The dictionary that holds a map's entries.
    pub(super) fn entries(&self, map: &Expr) -> Phrase {
        let phrase = self.expression(map);
        if self.layout.shrinks(map) {
            Phrase::atom(format!("{}.entries", phrase.at(Phrase::ATOM)))
        } else {
            phrase
        }
    }

    pub(super) fn expression(&self, expr: &Expr) -> Phrase {
        let phrase = self.signed(expr);
        if may_be_minus_zero(expr) {
            phrase.infix("+", SUM, &Phrase::atom("0"))
        } else {
            phrase
        }
    }

    /// An expression in a place where an integer may as well be minus zero.
    fn signed(&self, expr: &Expr) -> Phrase {
        let part = |index: usize| self.expression(&expr.parts[index]);
        let marked = |values: &[Expr]| -> Vec<String> {
            values.iter().map(|value| self.marked(value).text).collect()
        };
        match &expr.node {
            Node::Literal(value) => literal(value),
            Node::Variable(id) => Phrase::atom(&self.program.variable(*id).name),
            Node::Function(id) => Phrase::atom(&self.program.function(*id).name),
            Node::List => {
                let items = listed("[", &marked(&expr.parts), "]");
                if self.layout.grows(expr) {
                    self.runtime.call("growing_list({0})", &[items])
                } else {
                    items
                }
            }
            Node::Map => self.map(expr),
            Node::Is(kind) => self.test(&expr.parts[0], *kind, true),
            Node::And => part(0).infix("AND", AND, &part(1)),
            Node::Or => part(0).infix("OR", OR, &part(1)),
            Node::Call(id) => {
                let function = self.program.function(*id);
                let pairs = function.parameters.iter().zip(&expr.parts);
                Phrase::call(
                    &function.name,
                    pairs.map(|(&id, value)| self.kept_in(id, value)),
                )
            }
            Node::CallValue => {
                // A name before brackets would be an array, and a member a method.
                let callee = match part(0) {
                    callee if callee.level == Phrase::ATOM && callee.text.ends_with(']') => {
                        callee.text
                    }
                    callee => format!("[{callee}][1]"),
                };
                Phrase::atom(format!("{callee}({})", marked(&expr.parts[1..]).join(", ")))
            }
            Node::Foreign(template, _) => self.filled(template, expr),
            Node::Op(op) => self.operation(*op, expr),
            node => unreachable!("a flattened program has no {node:?} as an operand"),
        }
    }

    fn map(&self, expr: &Expr) -> Phrase {
        let entries: Vec<&[Expr]> = expr.parts.chunks(2).collect();
        // The keys of a literal are plain strings.
        let plain_key = |entry: &[Expr]| {
            entry[0]
                .as_text()
                .filter(|key| !has_odd_control(key))
                .map(quoted)
        };
        let entry =
            |entry: &&[Expr]| Some(format!("{}: {}", plain_key(entry)?, self.marked(&entry[1])));
        let plain: Vec<String> = entries.iter().map_while(entry).collect();
        let literal = Phrase::new(listed("{", &plain, "}").text, BRACES);
        let map = entries[plain.len()..].iter().fold(literal, |map, entry| {
            let operands = [map, self.expression(&entry[0]), self.marked(&entry[1])];
            self.runtime.call("with_entry({0}, {1}, {2})", &operands)
        });
        if !self.layout.shrinks(expr) {
            return map;
        }
        let mark = if is_record(expr) {
            ", \"is_record\": TRUE"
        } else {
            ""
        };
        Phrase::new(format!("{{\"entries\": {map}{mark}}}"), BRACES)
    }

    fn test(&self, subject: &Expr, kind: Kinds, holds: bool) -> Phrase {
        let value = self.expression(subject);
        let sign = if holds { "=" } else { "<>" };
        let name = match kind {
            Kinds::NIL => return value.unchained(sign, COMPARISON, &Phrase::atom("NULL")),
            Kinds::INT | Kinds::FLOAT if !subject.ty.kinds.contains(Kinds::NUMBER) => {
                let test = self.runtime.call("is_number({0})", &[value]);
                return if holds {
                    test
                } else {
                    test.prefix("NOT ", PREFIX)
                };
            }
            Kinds::INT => "INTEGER",
            Kinds::FLOAT => "FLOAT",
            Kinds::BOOL => "BOOL",
            Kinds::STR => "STRING",
            Kinds::LIST => "LIST",
            Kinds::MAP => "DICT",
            _ => "FUNCTION",
        };
        Phrase::new(format!("TYPE$({value}) {sign} \"{name}\""), COMPARISON)
    }

    fn filled(&self, template: &str, expr: &Expr) -> Phrase {
        let operand = |(index, part): (usize, &Expr)| match (&expr.node, index) {
            (Node::Op(Op::Size | Op::Has | Op::Entry | Op::Lookup | Op::Keys), 0) => {
                self.entries(part)
            }
            (Node::Op(Op::Push), 1) => self.marked(part),
            (Node::Op(Op::Slice | Op::SliceFrom), 1) => self.signed(&counted_from_one(part)),
            (Node::Op(Op::Item), 1) if !self.layout.grows(&expr.parts[0]) => {
                self.signed(&counted_from_one(part))
            }
            _ => self.expression(part),
        };
        let operands: Vec<Phrase> = expr.parts.iter().enumerate().map(operand).collect();
        self.runtime.call(template, &operands)
    }

    fn operation(&self, op: Op, expr: &Expr) -> Phrase {
        if op.is_comparison() {
            return self.comparison(op, expr);
        }
        if let Some((sign, level)) = operator(op) {
            let operand = |part| match expr.ty.kinds {
                Kinds::INT => self.signed(part),
                _ => self.expression(part),
            };
            let [left, right] = promoted(expr).map(operand);
            let result = left.infix(sign, level, &right);
            return match op {
                Op::Quotient => self.runtime.call("truncated({0})", &[result]),
                _ => result,
            };
        }
        let first = || self.expression(&expr.parts[0]);
        match (op, expr.parts.as_slice()) {
            (Op::Not, [test]) if let Node::Is(kind) = test.node => {
                self.test(&test.parts[0], kind, false)
            }
            (Op::Not, _) => first().prefix("NOT ", PREFIX),
            (Op::Negate, _) => first().prefix("-", PREFIX),
            (Op::ToFloat, _) if self.marks_integers => {
                first().infix("*", PRODUCT, &Phrase::atom("1"))
            }
            (Op::ToFloat, _) => first(),
            (Op::Concat | Op::IntText | Op::FloatText | Op::BoolText, _) => {
                self.text(expr.pieces())
            }
            (Op::Entry, [map, key]) if let Some(name) = member(key) => {
                Phrase::atom(format!("{}.{name}", self.entries(map).at(Phrase::ATOM)))
            }
            _ => self.filled(self.template(op, expr), expr),
        }
    }

    fn comparison(&self, op: Op, expr: &Expr) -> Phrase {
        let sign = comparison_sign(op, ["=", "<>"]);
        let shared = expr.parts[0].ty.kinds & expr.parts[1].ty.kinds;
        let order = |template| {
            self.filled(template, expr)
                .unchained(sign, COMPARISON, &Phrase::atom("0"))
        };
        match op {
            Op::Equal if compares_bool_with_number(expr) => {
                self.filled("same_value({0}, {1})", expr)
            }
            Op::NotEqual if compares_bool_with_number(expr) => self
                .filled("same_value({0}, {1})", expr)
                .prefix("NOT ", PREFIX),
            Op::Equal | Op::NotEqual => self.plain_comparison(sign, expr),
            _ if shared == Kinds::STR => order("text_order({0}, {1})"),
            _ if shared.meets(Kinds::STR) => order("value_order({0}, {1})"),
            _ => self.plain_comparison(sign, expr),
        }
    }

    fn plain_comparison(&self, sign: &str, expr: &Expr) -> Phrase {
        let [left, right] = promoted(expr).map(|operand| self.signed(operand));
        left.unchained(sign, COMPARISON, &right)
    }

    fn text(&self, pieces: &[Expr]) -> Phrase {
        let interpolated = |piece: &Expr| match piece.as_text() {
            Some(text) => (!has_odd_control(text)).then(|| escaped(text)),
            None => {
                let code = self.shown(piece).text;
                (!code.contains(['"', '\n'])).then(|| format!("#{{{code}}}"))
            }
        };
        let reads_well = pieces.iter().any(Expr::is_conversion_to_text)
            || pieces.len() > 2 && pieces.iter().any(|piece| piece.as_text().is_some());
        if let Some(inside) = pieces.iter().map(interpolated).collect::<Option<String>>()
            && reads_well
        {
            return Phrase::atom(format!("\"{inside}\""));
        }
        // `+` joins only if one side is a string.
        let needs_start = pieces.iter().take(2).all(Expr::is_conversion_to_text);
        let start = needs_start.then(|| Phrase::atom("\"\""));
        let texts = start
            .into_iter()
            .chain(pieces.iter().map(|piece| self.shown(piece)));
        Phrase::joined(texts, SUM)
    }

    fn template(&self, op: Op, expr: &Expr) -> &'static str {
        let grows = || self.layout.grows(&expr.parts[0]);
        match op {
            Op::Floor => "round_down({0})",
            Op::Identical => "same_container({0}, {1})",
            Op::Truncate => "truncated({0})",
            Op::ParseInt => "(EVAL({0}) + 0)",
            Op::Count if grows() => "list_count({0})",
            Op::Length | Op::Count | Op::Size => "LEN({0})",
            Op::Slice => "MID$({0}, {1}, {2})",
            Op::SliceFrom => "MID$({0}, {1})",
            Op::Find => "text_find({0}, {1}, {2})",
            Op::Upper => "UCASE$({0})",
            Op::Lower => "LCASE$({0})",
            Op::Trim => "TRIM$({0})",
            Op::Repeat if expr.parts.iter().all(|part| !part.parts.is_empty()) => {
                "text_repeat({0}, {1})"
            }
            Op::Repeat => "STRING$({1}, {0})",
            Op::Code => "ASC%({0})",
            Op::Character => "CHR$({0})",
            Op::Item if grows() => "list_item({0}, {1})",
            Op::Item | Op::Entry => "{0}[{1}]",
            Op::Push => "list_push({0}, {1})",
            Op::Pop => "list_pop({0})",
            Op::Has => "map_has({0}, {1})",
            Op::Lookup => "entry_or_null({0}, {1})",
            Op::Remove => "map_remove({0}, {1})",
            Op::Keys => "map_keys({0})",
            Op::Copy => "deep_copy({0})",
            _ => unreachable!("a rewrite has removed {op:?}"),
        }
    }
}

/// Whether arithmetic on integers, done on floats, may give a zero with a sign.
fn may_be_minus_zero(expr: &Expr) -> bool {
    let Node::Op(op) = expr.node else {
        return false;
    };
    let may_have = |index: usize, traits| expr.parts[index].ty.may_have(traits);
    let zero_times_negative =
        |zero, other| may_have(zero, Traits::ZERO) && may_have(other, Traits::NEGATIVE);
    expr.ty.may_be(Kinds::INT)
        && match op {
            Op::Multiply if expr.parts[0] == expr.parts[1] => false,
            Op::Multiply => {
                zero_times_negative(0, 1)
                    || zero_times_negative(1, 0)
                    || expr.parts.iter().any(may_be_minus_zero)
            }
            Op::Negate => may_have(0, Traits::ZERO),
            Op::Remainder => may_have(0, Traits::NEGATIVE),
            Op::Add => expr.parts.iter().all(may_be_minus_zero),
            Op::Subtract => may_be_minus_zero(&expr.parts[0]) && may_have(1, Traits::ZERO),
            _ => false,
        }
}

fn operator(op: Op) -> Option<(&'static str, u8)> {
    Some(match op {
        Op::Add => ("+", SUM),
        Op::Subtract => ("-", SUM),
        Op::Multiply => ("*", PRODUCT),
        Op::Divide | Op::Quotient => ("/", PRODUCT),
        Op::Remainder | Op::FloatRemainder => ("MOD", PRODUCT),
        _ => return None,
    })
}

/// A key that can follow a dot.
fn member(key: &Expr) -> Option<&str> {
    key.as_text()
        .filter(|name| is_word(name) && !is_keyword(&name.to_ascii_lowercase()))
}

fn literal(value: &Literal) -> Phrase {
    let number = |text| Phrase::number(text, PREFIX);
    match value {
        Literal::Nil | Literal::Unset => Phrase::atom("NULL"),
        Literal::Bool(truth) => Phrase::atom(if *truth { "TRUE" } else { "FALSE" }),
        Literal::Int(whole) => number(whole.to_string()),
        Literal::Float(real) if real.is_nan() => Phrase::new("0 / 0", PRODUCT),
        Literal::Float(real) if real.is_infinite() => {
            Phrase::new(format!("{} / 0", real.signum()), PRODUCT)
        }
        Literal::Float(real) => number(real.to_string()),
        Literal::Text(text) | Literal::Symbol(text) => {
            Phrase::spliced(text, is_odd_control, quoted, "CHR$", SUM)
        }
    }
}

/// A control character that has no escape.
fn is_odd_control(character: char) -> bool {
    character.is_control() && !matches!(character, '\n' | '\r' | '\t')
}

fn has_odd_control(text: &str) -> bool {
    text.contains(is_odd_control)
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text))
}

fn escaped(text: &str) -> String {
    let text = escape(text, String::from);
    text.replace("#{", "\\#{").replace("<?", "<\\?")
}
