//! Writes expressions as Rhai.

use rethrow_core::translate::analysis::callees;
use rethrow_core::translate::portable::{Expr, Kinds, Literal, Node, Op, Program, VarId};
use rethrow_core::translate::write::{Phrase, escape, fill, is_word, listed, promoted};

use super::prepare::is_keyword;
use super::write::Writer;

const CONDITIONAL: u8 = 0;
const OR: u8 = 1;
const AND: u8 = 2;
const EQUALITY: u8 = 3;
const ORDER: u8 = 4;
pub(super) const SUM: u8 = 5;
const PRODUCT: u8 = 6;
const POWER: u8 = 7;
const SHIFT: u8 = 8;
const SIGN: u8 = 9;

impl Writer<'_> {
    fn state(&self) -> &'static str {
        if self.function == Program::MAIN {
            "state"
        } else {
            "this"
        }
    }

    fn variable(&self, id: VarId) -> String {
        let variable = self.program.variable(id);
        match (variable.global, self.constants.contains(&id)) {
            (true, false) => format!("{}.{}", self.state(), variable.name),
            (true, true) if self.function != Program::MAIN => format!("global::{}", variable.name),
            _ => variable.name.clone(),
        }
    }

    pub(super) fn condition(&self, condition: &Expr) -> String {
        self.expression(condition).at(OR)
    }

    /// A string for `print`, which turns a number into text by itself.
    pub(super) fn shown(&self, text: &Expr) -> Phrase {
        self.expression(if text.is_op(Op::IntText) || text.is_op(Op::BoolText) {
            &text.parts[0]
        } else {
            text
        })
    }

    /// A container of these kinds itself, rather than its handle.
    pub(super) fn contents(&self, container: &Expr, kinds: Kinds) -> Phrase {
        let value = self.expression(container);
        let number = match (self.is_shared(container), self.wraps_handles) {
            (false, _) => return value,
            (true, false) => value.text,
            (true, true) if (container.ty.kinds & kinds) == Kinds::MAP => {
                format!("{}.at", value.at(Phrase::ATOM))
            }
            (true, true) => format!("{}[0]", value.at(Phrase::ATOM)),
        };
        Phrase::atom(format!("{}.heap[{number}]", self.state()))
    }

    /// A container that has just been made, put in the heap if it belongs there.
    fn allocated(&self, expr: &Expr, contents: Phrase) -> Phrase {
        if !self.is_shared(expr) {
            return contents;
        }
        let number = format!("{}.new_object({contents})", self.state());
        Phrase::atom(match self.wraps_handles {
            false => number,
            true if expr.ty.is(Kinds::LIST) => format!("[{number}]"),
            true => format!("#{{ at: {number} }}"),
        })
    }

    fn expressions(&self, exprs: &[Expr]) -> Vec<String> {
        exprs
            .iter()
            .map(|expr| self.expression(expr).text)
            .collect()
    }

    pub(super) fn expression(&self, expr: &Expr) -> Phrase {
        let part = |index: usize| self.expression(&expr.parts[index]);
        let is_stateful = || callees(expr).iter().any(|id| self.stateful.contains(id));
        let call = |callee: &str| Phrase::call(callee, (0..expr.parts.len()).map(part));
        match &expr.node {
            Node::Literal(value) => literal(value),
            Node::Variable(id) => Phrase::atom(self.variable(*id)),
            Node::Function(id) => {
                Phrase::atom(format!("Fn(\"{}\")", self.program.function(*id).name))
            }
            Node::List => self.allocated(expr, listed("[", &self.expressions(&expr.parts), "]")),
            Node::Map if expr.parts.is_empty() => self.allocated(expr, Phrase::atom("#{}")),
            Node::Map => {
                let entry = |entry: &[Expr]| match property(&entry[0]) {
                    Some(name) => format!("{name}: {}", self.expression(&entry[1])),
                    None => self.expressions(entry).join(": "),
                };
                let entries: Vec<String> = expr.parts.chunks(2).map(entry).collect();
                self.allocated(expr, listed("#{ ", &entries, " }"))
            }
            Node::Is(kinds) => self.test(&expr.parts[0], *kinds, "=="),
            Node::And => part(0).infix("&&", AND, &part(1)),
            Node::Or => part(0).infix("||", OR, &part(1)),
            Node::If if expr.parts[2].node == Node::If => Phrase::new(
                format!("if {} {{ {} }} else {}", part(0).at(OR), part(1), part(2)),
                CONDITIONAL,
            ),
            Node::If => Phrase::new(
                format!(
                    "if {} {{ {} }} else {{ {} }}",
                    part(0).at(OR),
                    part(1),
                    part(2)
                ),
                CONDITIONAL,
            ),
            Node::Call(id) if is_stateful() => call(&format!(
                "{}.{}",
                self.state(),
                self.program.function(*id).name
            )),
            Node::Call(id) => call(&self.program.function(*id).name),
            Node::CallValue if is_stateful() => call(&format!("{}.call", self.state())),
            Node::CallValue => call("call"),
            Node::Foreign(template, _) => {
                let contents = |part| self.contents(part, Kinds::LIST);
                let operands: Vec<Phrase> = expr.parts.iter().map(contents).collect();
                Phrase::atom(fill(template, &operands))
            }
            Node::Op(op) => self.operation(*op, expr),
            node => unreachable!("a flattened program has no {node:?} as an operand"),
        }
    }

    fn test(&self, subject: &Expr, kind: Kinds, sign: &str) -> Phrase {
        let name = match kind {
            Kinds::NIL => {
                return self
                    .expression(subject)
                    .infix(sign, EQUALITY, &Phrase::atom("()"));
            }
            Kinds::BOOL => "bool",
            Kinds::INT => "i64",
            Kinds::FLOAT => "f64",
            Kinds::STR => "string",
            Kinds::LIST => "array",
            Kinds::MAP => "map",
            _ => "Fn",
        };
        Phrase::new(
            format!("type_of({}) {sign} \"{name}\"", self.expression(subject)),
            EQUALITY,
        )
    }

    fn operation(&self, op: Op, expr: &Expr) -> Phrase {
        if let Some((sign, level)) = operator(op) {
            let [left, right] = promoted(expr).map(|operand| self.expression(operand));
            // `**` groups to the right, and comparisons do not chain.
            return match level {
                POWER | EQUALITY | ORDER => left.unchained(sign, level, &right),
                _ => left.infix(sign, level, &right),
            };
        }
        let first = || self.expression(&expr.parts[0]);
        match (op, expr.parts.as_slice()) {
            (Op::Not, [test]) if let Node::Is(kind) = test.node => {
                return self.test(&test.parts[0], kind, "!=");
            }
            (Op::Not, _) => return first().prefix("!", SIGN),
            (Op::Negate, _) => return first().prefix("-", SIGN),
            (Op::Concat, parts) => return self.concatenation(parts),
            (Op::Entry | Op::Lookup, [map, key]) if let Some(name) = property(key) => {
                return Phrase::atom(format!(
                    "{}.{name}",
                    self.contents(map, Kinds::MAP).at(Phrase::ATOM)
                ));
            }
            _ => {}
        }
        let operand = |(index, part)| {
            if op.container() == Some(index) || op == Op::Append {
                self.contents(part, op.container_kinds())
            } else {
                self.expression(part)
            }
        };
        let operands: Vec<Phrase> = expr.parts.iter().enumerate().map(operand).collect();
        let text = Phrase::atom(fill(template(op, expr), &operands));
        if matches!(op, Op::Split | Op::SortedKeys) {
            self.allocated(expr, text)
        } else {
            text
        }
    }

    fn concatenation(&self, parts: &[Expr]) -> Phrase {
        let is_safe = |text: &str| {
            !text.contains(['`', '\\']) && !text.contains("${") && !text.contains(char::is_control)
        };
        let is_plain = parts.len() == 2
            && parts
                .iter()
                .all(|part| !part.is_op(Op::IntText) && !part.is_op(Op::BoolText));
        if is_plain || !parts.iter().filter_map(Expr::as_text).all(is_safe) {
            return Phrase::joined(parts.iter().map(|part| self.expression(part)), SUM);
        }
        let piece = |part: &Expr| {
            part.as_text()
                .map_or_else(|| format!("${{{}}}", self.shown(part)), str::to_owned)
        };
        Phrase::atom(format!("`{}`", parts.iter().map(piece).collect::<String>()))
    }
}

fn operator(op: Op) -> Option<(&'static str, u8)> {
    Some(match op {
        Op::Add => ("+", SUM),
        Op::Subtract => ("-", SUM),
        Op::Multiply => ("*", PRODUCT),
        Op::Divide | Op::Quotient => ("/", PRODUCT),
        Op::Remainder | Op::FloatRemainder => ("%", PRODUCT),
        Op::Power => ("**", POWER),
        Op::BitAnd => ("&", AND),
        Op::BitOr => ("|", OR),
        Op::BitXor => ("^", OR),
        Op::ShiftLeft => ("<<", SHIFT),
        Op::ShiftRight => (">>", SHIFT),
        Op::Equal | Op::Identical => ("==", EQUALITY),
        Op::NotEqual => ("!=", EQUALITY),
        Op::Less => ("<", ORDER),
        Op::LessOrEqual => ("<=", ORDER),
        Op::Greater => (">", ORDER),
        Op::GreaterOrEqual => (">=", ORDER),
        _ => return None,
    })
}

fn template(op: Op, expr: &Expr) -> &'static str {
    match op {
        Op::Abs => "abs({0})",
        Op::Floor => "floor({0})",
        Op::Sqrt => "sqrt({0})",
        Op::Sin => "sin({0})",
        Op::Cos => "cos({0})",
        Op::Tan => "tan({0})",
        Op::Atan => "atan({0})",
        Op::Exp => "exp({0})",
        Op::Log => "ln({0})",
        Op::IsNan => "is_nan({0})",
        Op::ToFloat => "{0}.to_float()",
        Op::Truncate => "{0}.to_int()",
        Op::IntText | Op::BoolText => "{0}.to_string()",
        Op::ParseInt => "parse_int({0})",
        Op::ParseFloat => "parse_float({0})",
        Op::Length | Op::Count | Op::Size => "{0}.len()",
        Op::ByteLength => "{0}.bytes()",
        Op::Slice => "{0}.sub_string({1}, {2})",
        Op::SliceFrom => "{0}.sub_string({1})",
        Op::Find if expr.parts[2].as_int() == Some(0) => "{0}.index_of({1})",
        Op::Find => "{0}.index_of({1}, {2})",
        Op::Contains | Op::Has => "{0}.contains({1})",
        Op::StartsWith => "{0}.starts_with({1})",
        Op::EndsWith => "{0}.ends_with({1})",
        Op::Upper => "{0}.to_upper()",
        Op::Lower => "{0}.to_lower()",
        Op::Trim => "trimmed({0})",
        Op::Replace => "replaced({0}, {1}, {2})",
        Op::Code => "{0}[0].to_int()",
        Op::Split => "{0}.split({1})",
        Op::Item | Op::Entry | Op::Lookup => "{0}[{1}]",
        Op::ItemOrNil => "{0}.get({1})",
        Op::Push => "{0}.push({1})",
        Op::Unshift => "{0}.insert(0, {1})",
        Op::Pop => "{0}.pop()",
        Op::Shift => "{0}.shift()",
        Op::RemoveAt | Op::Remove => "{0}.remove({1})",
        Op::Append => "{0}.append({1})",
        Op::Reverse => "{0}.reverse()",
        Op::Clear => "{0}.clear()",
        Op::SortedKeys => "{0}.keys()",
        Op::Exit => "exit()",
        // No handler sees a syntax error.
        Op::Abort => "eval(\"@ \" + {0})",
        _ => unreachable!("a rewrite has removed {op:?}"),
    }
}

/// A key that can follow a dot.
fn property(key: &Expr) -> Option<&str> {
    key.as_text()
        .filter(|name| is_word(name) && !is_keyword(name))
}

fn literal(value: &Literal) -> Phrase {
    let number = |text| Phrase::number(text, SIGN);
    match value {
        Literal::Nil | Literal::Unset => Phrase::atom("()"),
        Literal::Bool(truth) => Phrase::atom(truth.to_string()),
        Literal::Int(whole) => number(whole.to_string()),
        Literal::Float(real) if real.is_finite() => number(format!("{real:?}")),
        Literal::Float(real) => Phrase::new(
            format!(
                "{:?} / 0.0",
                if real.is_nan() { 0.0 } else { real.signum() }
            ),
            PRODUCT,
        ),
        Literal::Text(text) | Literal::Symbol(text) => {
            let escaped = escape(text, |control| format!("\\x{:02x}", u32::from(control)));
            Phrase::atom(format!("\"{escaped}\""))
        }
    }
}
