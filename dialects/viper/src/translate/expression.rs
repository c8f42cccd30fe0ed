//! Writes expressions as Viper BASIC.

use rethrow_core::translate::portable::{Expr, Kinds, Literal, Node, Op, Traits};
use rethrow_core::translate::rewrite::line_text;
use rethrow_core::translate::write::{
    Phrase, comparison_sign, counted_from_one, escape, known_character, promoted,
};

use super::arrays::Array;
use super::held::Held::{self, Any, Boolean, Float, Function, Integer, List, Map};
use super::write::Writer;

const OR: u8 = 1;
const AND: u8 = 2;
const COMPARISON: u8 = 3;
const SUM: u8 = 4;
const PRODUCT: u8 = 5;
const PREFIX: u8 = 6;

/// How an operation is written: a template, how its operands are held, and how its result is.
type Form = (&'static str, &'static [Held], Held);

impl Writer<'_> {
    pub(super) fn print(&self, text: &Expr) -> String {
        let line = line_text(text);
        let end = if line.is_some() { "" } else { ";" };
        let text = line.as_ref().unwrap_or(text);
        if line.is_some() && text.as_text() == Some("") {
            return "PRINT".to_owned();
        }
        // Items are written one by one, so a later one must not print or throw.
        if text.pieces().iter().skip(1).any(Expr::has_call) {
            return format!("PRINT {}{end}", self.value(text, Any));
        }
        let item = |piece: &Expr| match piece.node {
            Node::Op(Op::IntText) => self.value(&piece.parts[0], Integer).text,
            _ => self.value(piece, Any).text,
        };
        let items: Vec<String> = text.pieces().iter().map(item).collect();
        format!("PRINT {}{end}", items.join("; "))
    }

    pub(super) fn value(&self, expr: &Expr, wanted: Held) -> Phrase {
        let typed = match (&expr.node, wanted) {
            (_, Any | Boolean) => None,
            (Node::Op(Op::Item), _) if self.array_of(expr).is_some() => None,
            (Node::Op(Op::Item), Float) => Some(("list_float#({0}, {1})", &[List, Integer])),
            (Node::Op(Op::Item), _) => Some(("list_integer%({0}, {1})", &[List, Integer])),
            (Node::Op(Op::Entry | Op::Lookup), Float) => {
                Some(("map_float#({0}, {1})", &[Map, Any]))
            }
            (Node::Op(Op::Entry | Op::Lookup), _) => Some(("map_integer%({0}, {1})", &[Map, Any])),
            _ => None,
        };
        let (phrase, held) = match typed {
            Some((template, operands)) => self.formed(expr, (template, operands, wanted)),
            None => self.held(expr),
        };
        held.convert(phrase, wanted, &self.runtime)
    }

    /// An expression, and how its value is held.
    pub(super) fn held(&self, expr: &Expr) -> (Phrase, Held) {
        let part = |index: usize, held| self.value(&expr.parts[index], held);
        let from = |first: usize| expr.parts[first..].iter().map(|part| self.value(part, Any));
        let count = expr.parts.len();
        match &expr.node {
            Node::Literal(value) => self.literal(value),
            Node::Variable(id) => (Phrase::atom(self.name(*id)), self.held_in(*id)),
            Node::Function(id) => (Phrase::atom(self.reference(*id)), Function),
            Node::List if count == 0 => (self.runtime.call("new_container%()", &[]), List),
            Node::Map if count == 0 => (self.runtime.call("new_container%()", &[]), Map),
            Node::List | Node::Map => {
                let held = if expr.node == Node::List { List } else { Map };
                let cells: Vec<Held> = expr.parts.iter().map(|part| Held::of(&part.ty)).collect();
                let arguments = cells
                    .iter()
                    .enumerate()
                    .map(|(index, &held)| part(index, held));
                (Phrase::call(&self.maker_for(held, &cells), arguments), held)
            }
            Node::Is(kind) => (self.test(&expr.parts[0], *kind, "="), Boolean),
            Node::And => (
                part(0, Boolean).infix("ANDALSO", AND, &part(1, Boolean)),
                Boolean,
            ),
            Node::Or => (
                part(0, Boolean).infix("ORELSE", OR, &part(1, Boolean)),
                Boolean,
            ),
            Node::Call(id) => {
                let parameters = self.program.function(*id).parameters.iter().enumerate();
                let arguments = parameters.map(|(index, &id)| part(index, self.held_in(id)));
                let call = Phrase::call(&self.procedure_name(*id), arguments);
                (call, self.result(*id).unwrap_or(Any))
            }
            Node::CallValue => {
                let arguments = std::iter::once(part(0, Function)).chain(from(1));
                (
                    Phrase::call(&format!("call_with{}$", count - 1), arguments),
                    Any,
                )
            }
            Node::Op(op) => self.operation(*op, expr),
            node => unreachable!("a flattened program has no {node:?} as an operand"),
        }
    }

    fn test(&self, subject: &Expr, kind: Kinds, sign: &str) -> Phrase {
        let value = self.value(subject, Any);
        if kind == Kinds::NIL {
            return compare(&value, sign, &self.runtime.call("nil$", &[]));
        }
        let word = Phrase::atom(format!("\"{}\"", Held::of_kinds(kind).word()));
        compare(&self.runtime.call("kind_of$({0})", &[value]), sign, &word)
    }

    fn operation(&self, op: Op, expr: &Expr) -> (Phrase, Held) {
        if op.is_comparison() {
            return (self.comparison(op, expr), Boolean);
        }
        if let Some(on_array) = self.on_array(op, expr) {
            return on_array;
        }
        if let Some(character) = known_character(expr) {
            return (quoted(&character.to_string()), Any);
        }
        let number = if expr.ty.may_be(Kinds::FLOAT) {
            Float
        } else {
            Integer
        };
        let first = |held| self.value(&expr.parts[0], held);
        if let Some((sign, level)) = operator(op) {
            let [left, right] = self.operands(expr, number);
            return (left.infix(sign, level, &right), number);
        }
        match (op, expr.parts.as_slice()) {
            (Op::Not, [test]) if let Node::Is(kind) = test.node => {
                (self.test(&test.parts[0], kind, "<>"), Boolean)
            }
            (Op::Not, _) => (first(Boolean).prefix("NOT ", PREFIX), Boolean),
            // Viper's minus subtracts from zero, which loses the sign of a zero.
            (Op::Negate, [operand]) if number == Float && operand.ty.may_have(Traits::ZERO) => {
                (first(Float).infix("*", PRODUCT, &Phrase::atom("-1")), Float)
            }
            (Op::Negate, _) => (first(number).prefix("-", PREFIX), number),
            (Op::Abs, _) => (self.runtime.call("ABS({0})", &[first(number)]), number),
            (Op::ToFloat, [operand]) if operand.ty.may_be(Kinds::FLOAT) => (first(Float), Float),
            (Op::Truncate, _) => {
                let whole = self.runtime.call("FIX({0})", &[first(Float)]);
                (whole.infix("\\", PRODUCT, &Phrase::atom("1")), Integer)
            }
            (Op::Concat, parts) => {
                let texts = parts.iter().map(|part| self.value(part, Any));
                (Phrase::joined(texts, SUM), Any)
            }
            (Op::Contains, _) => {
                let found = self
                    .formed(expr, ("INSTR({0}, {1})", &[Any, Any], Integer))
                    .0;
                (compare(&found, ">", &Phrase::atom("0")), Boolean)
            }
            (Op::Slice | Op::SliceFrom, [text, start, count @ ..]) if is_ascii(text) => {
                let start = counted_from_one(start);
                let numbers = std::iter::once(&start)
                    .chain(count)
                    .map(|number| self.value(number, Integer));
                (
                    Phrase::call("MID$", std::iter::once(first(Any)).chain(numbers)),
                    Any,
                )
            }
            _ => self.formed(expr, form(op, expr)),
        }
    }

    fn on_array(&self, op: Op, expr: &Expr) -> Option<(Phrase, Held)> {
        let last = |array: &Array| Phrase::atom(format!("UBOUND({})", array.name));
        Some(match (op, expr.parts.as_slice()) {
            (Op::Subtract, _) => {
                let count = expr.as_one_less().filter(|count| count.is_op(Op::Count))?;
                (last(self.array_of(count)?), Integer)
            }
            (Op::Count, _) => (
                last(self.array_of(expr)?).infix("+", SUM, &Phrase::atom("1")),
                Integer,
            ),
            (Op::Item, [_, position]) => {
                let array = self.array_of(expr)?;
                (self.element(array, position), array.items)
            }
            _ => return None,
        })
    }

    fn formed(&self, expr: &Expr, (template, operands, result): Form) -> (Phrase, Held) {
        let pairs = expr.parts.iter().zip(operands);
        let operands: Vec<Phrase> = pairs.map(|(part, &held)| self.value(part, held)).collect();
        (self.runtime.call(template, &operands), result)
    }

    /// The two operands of an operator. Viper makes an integer a float when it meets one.
    fn operands(&self, expr: &Expr, held: Held) -> [Phrase; 2] {
        let shorter = promoted(expr);
        let mut own = expr.parts.iter();
        shorter.map(|operand| match own.next() {
            Some(own) if held == Float && operand.ty.kinds == Kinds::INT && own != operand => {
                self.value(operand, Integer)
            }
            own => self.value(own.unwrap_or(operand), held),
        })
    }

    fn comparison(&self, op: Op, expr: &Expr) -> Phrase {
        let sign = comparison_sign(op, ["=", "<>"]);
        let left = expr.parts[0].ty.kinds;
        let right = expr.parts[1].ty.kinds;
        let is_equality = matches!(op, Op::Equal | Op::NotEqual);
        let ordered = left & right & (Kinds::NUMBER | Kinds::STR);
        let held = Held::of_kinds(if is_equality { left | right } else { ordered });
        let of_any = |template| self.formed(expr, (template, &[Any, Any], Any)).0;
        match op {
            Op::Equal if held == Any && ordered.meets(Kinds::FLOAT) => {
                of_any("same_value({0}, {1})")
            }
            Op::NotEqual if held == Any && ordered.meets(Kinds::FLOAT) => {
                of_any("same_value({0}, {1})").prefix("NOT ", PREFIX)
            }
            _ if !is_equality && ordered.each().count() > 1 => {
                compare(&of_any("value_order#({0}, {1})"), sign, &Phrase::atom("0"))
            }
            _ => {
                let [left, right] = self.operands(expr, held);
                compare(&left, sign, &right)
            }
        }
    }

    fn literal(&self, value: &Literal) -> (Phrase, Held) {
        let number = |text| Phrase::number(text, PREFIX);
        match value {
            Literal::Nil | Literal::Unset => (self.runtime.call("nil$", &[]), Any),
            Literal::Bool(truth) => (Phrase::atom(if *truth { "TRUE" } else { "FALSE" }), Boolean),
            Literal::Int(i64::MIN) => (Phrase::new(format!("{} - 1", i64::MIN + 1), SUM), Integer),
            Literal::Int(whole) => (number(whole.to_string()), Integer),
            Literal::Float(real) => {
                let product = match real {
                    _ if real.is_nan() => "0.0 / 0.0",
                    &f64::INFINITY => "1.0 / 0.0",
                    &f64::NEG_INFINITY => "-1.0 / 0.0",
                    0.0 if real.is_sign_negative() => "0.0 * -1",
                    _ => return (number(format!("{real:?}").to_uppercase()), Float),
                };
                (Phrase::new(product, PRODUCT), Float)
            }
            Literal::Text(text) | Literal::Symbol(text) => (quoted(text), Any),
        }
    }
}

fn is_ascii(text: &Expr) -> bool {
    !text.ty.may_have(Traits::NON_ASCII)
}

fn compare(left: &Phrase, sign: &str, right: &Phrase) -> Phrase {
    left.unchained(sign, COMPARISON, right)
}

fn operator(op: Op) -> Option<(&'static str, u8)> {
    Some(match op {
        Op::Add => ("+", SUM),
        Op::Subtract => ("-", SUM),
        Op::Multiply => ("*", PRODUCT),
        Op::Divide => ("/", PRODUCT),
        Op::Quotient => ("\\", PRODUCT),
        Op::Remainder => ("MOD", PRODUCT),
        _ => return None,
    })
}

fn form(op: Op, expr: &Expr) -> Form {
    let first = &expr.parts[0];
    match op {
        Op::Power => ("float_power#({0}, {1})", &[Float, Float], Float),
        Op::Floor => ("FLOOR({0})", &[Float], Float),
        Op::Sqrt if first.ty.may_have(Traits::NEGATIVE) => ("float_root#({0})", &[Float], Float),
        Op::Sqrt => ("SQR({0})", &[Float], Float),
        Op::Sin => ("SIN({0})", &[Float], Float),
        Op::Cos => ("COS({0})", &[Float], Float),
        Op::Tan => ("TAN({0})", &[Float], Float),
        Op::Atan => ("ATN({0})", &[Float], Float),
        Op::Exp => ("EXP({0})", &[Float], Float),
        Op::Log => ("float_log#({0})", &[Float], Float),
        Op::ToFloat => ("CDBL({0})", &[Integer], Float),
        Op::Identical => ("({0} = {1})", &[Any, Any], Boolean),
        Op::IntText => ("STR$({0})", &[Integer], Any),
        Op::BoolText => ("boolean_text$({0})", &[Boolean], Any),
        Op::FloatText => ("number_text$({0})", &[Float], Any),
        Op::Significant => ("STR$({0})", &[Float], Any),
        Op::ParseInt => ("read_integer%({0})", &[Any], Integer),
        Op::ParseFloat => ("read_float#({0})", &[Any], Float),
        Op::Length if !is_ascii(first) => ("text_length%({0})", &[Any], Integer),
        Op::Length | Op::ByteLength => ("LEN({0})", &[Any], Integer),
        Op::Slice => ("text_slice$({0}, {1}, {2})", &[Any, Integer, Integer], Any),
        Op::SliceFrom => ("text_from$({0}, {1})", &[Any, Integer], Any),
        Op::Find => ("text_find%({0}, {1}, {2})", &[Any, Any, Integer], Integer),
        Op::StartsWith => ("text_starts({0}, {1})", &[Any, Any], Boolean),
        Op::EndsWith => ("text_ends({0}, {1})", &[Any, Any], Boolean),
        Op::Upper => ("UCASE$({0})", &[Any], Any),
        Op::Lower => ("LCASE$({0})", &[Any], Any),
        Op::Trim => ("text_trim$({0})", &[Any], Any),
        Op::Replace => ("text_replace$({0}, {1}, {2})", &[Any, Any, Any], Any),
        Op::Repeat => ("text_repeat$({0}, {1})", &[Any, Integer], Any),
        Op::Code if is_ascii(first) => ("ASC({0})", &[Any], Integer),
        Op::Code => ("text_code%({0})", &[Any], Integer),
        Op::Character => ("text_character$({0})", &[Integer], Any),
        Op::Filled => ("list_filled%({0}, {1})", &[Integer, Any], List),
        Op::Count => ("list_count%({0})", &[List], Integer),
        Op::Item => ("list_item$({0}, {1})", &[List, Integer], Any),
        Op::ItemOrNil => ("list_item_or_nil$({0}, {1})", &[List, Integer], Any),
        Op::SetItem => ("list_set({1}, {2}, {0})", &[Any, List, Integer], Any),
        Op::Push => ("list_push({0}, {1})", &[List, Any], Any),
        Op::Pop => ("list_pop$({0})", &[List], Any),
        Op::Size => ("map_size%({0})", &[Map], Integer),
        Op::Has => ("map_has({0}, {1})", &[Map, Any], Boolean),
        Op::Entry | Op::Lookup => ("map_get$({0}, {1})", &[Map, Any], Any),
        Op::SetEntry => ("map_set({1}, {2}, {0})", &[Any, Map, Any], Any),
        Op::Remove => ("map_remove({0}, {1})", &[Map, Any], Any),
        Op::Keys => ("map_keys%({0})", &[Map], List),
        Op::Copy => ("deep_copy$({0})", &[Any], Any),
        _ => unreachable!("a rewrite has removed {op:?}"),
    }
}

fn quoted(text: &str) -> Phrase {
    // A code above 127 would be one byte, not a character.
    let control = |character: char| {
        if character.is_ascii() {
            format!("\\x{:02X}", u32::from(character))
        } else {
            character.to_string()
        }
    };
    Phrase::atom(format!("\"{}\"", escape(text, control)))
}
