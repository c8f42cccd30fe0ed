//! Values and operators.

use super::Reader;
use crate::source::Span;
use crate::translate::portable::{Expr, Kinds, Literal, Node, Op};
use crate::tree::{self, BinaryOp, Comparison, ExprKind, Logic, LogicOp, Type, UnaryOp};
use crate::value::Value;

/// So many comparisons of a chain are nested one in another.
const MAX_COMPARED: usize = 8;

impl Reader<'_> {
    /// Reads a node in the way that suits most dialects.
    pub fn standard(&mut self, expr: &tree::Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Constant(value) => self.constant(value, span),
            ExprKind::Variable(var) => self.read_variable(*var, span),
            ExprKind::Function(id) => self.function_value(*id, span),
            ExprKind::Closure(id, captured) => self.closure(*id, captured, span),
            ExprKind::List(items) => Expr::new(Node::List, self.exprs(items), span),
            ExprKind::Map(entries) => self.map(entries, span),
            ExprKind::Interpolate(parts) => {
                let texts = parts
                    .iter()
                    .map(|part| self.helper_of("text", &[part], part.span));
                Expr::op(Op::Concat, texts.collect(), span)
            }
            ExprKind::Unary(UnaryOp::Not, operand) => self.truth(operand).negated(),
            ExprKind::Unary(UnaryOp::Negate, operand) => self.helper_of("negate", &[operand], span),
            ExprKind::Unary(UnaryOp::Plus, operand) => self.helper_of("plus", &[operand], span),
            ExprKind::Unary(UnaryOp::Invert, operand) => self.helper_of("invert", &[operand], span),
            ExprKind::Binary(op, left, right) => {
                let operands = vec![self.expr(left), self.expr(right)];
                self.binary(*op, operands, span)
            }
            ExprKind::Compare(op, left, right) => {
                let operands = vec![self.borrowed(left), self.borrowed(right)];
                self.compare(*op, operands, span)
            }
            ExprKind::CompareChain(first, links) => self.chain(first, links, span),
            ExprKind::Logic(op, logic, left, right) => self.logic(*op, *logic, left, right, span),
            ExprKind::Coalesce(left, right) => {
                let mut steps = Vec::new();
                let left = self.expr(left);
                let left = self.hold("value", left, &mut steps);
                let is_nil = left.clone().inside(Node::Is(Kinds::NIL));
                let right = self.expr(right);
                if !right.diverts() {
                    return Expr::sequence(steps, Expr::branch(is_nil, right, left, span), span);
                }
                steps.push(Expr::when(is_nil, right, span));
                Expr::sequence(steps, left, span)
            }
            ExprKind::Convert(ty, operand) => {
                let operand = self.expr(operand);
                self.convert(*ty, operand)
            }
            ExprKind::Index(access) => {
                self.link(&access.object, access.optional, span, |this, object| {
                    let key = this.expr(&access.key);
                    this.call("index", vec![object, key], span)
                })
            }
            ExprKind::Field(access) => {
                self.link(&access.object, access.optional, span, |this, object| {
                    let key = this.constant(&access.key, span);
                    this.call("field", vec![object, key], span)
                })
            }
            ExprKind::Element(array, subscripts) => {
                let operands: Vec<&tree::Expr> =
                    std::iter::once(&**array).chain(subscripts).collect();
                self.helper_of("element", &operands, span)
            }
            ExprKind::OptionalChain(chain) => self.optional_chain(chain, span),
            ExprKind::Call(call) => self.read_call(call, span),
            ExprKind::MethodCall(call) => self.method_call(call, span),
            ExprKind::Declare(local, value) => self.declare(*local, value, span),
            ExprKind::Assign(assign) => self.assign(assign, span),
            _ => self.control(expr),
        }
    }

    /// A helper that only looks at its operands.
    pub fn helper_of(&mut self, helper: &str, operands: &[&tree::Expr], span: Span) -> Expr {
        let operands = operands
            .iter()
            .map(|operand| self.borrowed(operand))
            .collect();
        self.call(helper, operands, span)
    }

    pub fn truth(&mut self, condition: &tree::Expr) -> Expr {
        let value = self.borrowed(condition);
        self.check("truth", condition, value)
    }

    pub fn constant(&mut self, value: &Value, span: Span) -> Expr {
        let flavour = match value {
            Value::Long(_) | Value::Unsigned(_) => Some(Kinds::LONG),
            Value::Single(_) => Some(Kinds::SINGLE),
            _ => None,
        };
        match (literal(value), flavour) {
            (Some(literal), Some(flavour)) => {
                Expr::literal(literal, span).inside(Node::As(flavour))
            }
            (Some(literal), None) => Expr::literal(literal, span),
            (None, _) => Expr::refusal(
                "this value has no translation",
                "use a number, a string, a list or a map",
                span,
            ),
        }
    }

    pub fn binary(&mut self, op: BinaryOp, operands: Vec<Expr>, span: Span) -> Expr {
        self.call(operator_helper(op), operands, span)
    }

    pub fn compare(&mut self, op: Comparison, operands: Vec<Expr>, span: Span) -> Expr {
        let helper = match op {
            Comparison::Equal => "equal",
            Comparison::NotEqual => "not_equal",
            Comparison::Less => "less",
            Comparison::LessOrEqual => "less_or_equal",
            Comparison::Greater => "greater",
            Comparison::GreaterOrEqual => "greater_or_equal",
            Comparison::Same => "same",
        };
        self.call(helper, operands, span)
    }

    pub fn convert(&mut self, ty: Type, value: Expr) -> Expr {
        let helper = match ty {
            Type::Boolean => "as_boolean",
            Type::Integer => "as_integer",
            Type::Long => "as_long",
            Type::Single => "as_single",
            Type::Float => "as_float",
            Type::String => "as_string",
            Type::Function => "as_function",
            Type::Object => "as_object",
            Type::Interface => "as_interface",
        };
        let span = value.span;
        self.call(helper, vec![value], span)
    }

    fn map(&mut self, entries: &[(tree::Expr, tree::Expr)], span: Span) -> Expr {
        let mut spellings = foldhash::HashSet::default();
        let mut parts = Vec::new();
        let mut is_plain = true;
        for (key, value) in entries {
            let key = self.expr(key);
            is_plain &= match &key.node {
                Node::Literal(Literal::Text(text) | Literal::Symbol(text)) => {
                    spellings.insert(text.to_lowercase())
                }
                _ => false,
            };
            let mut value = self.expr(value);
            self.name_function(&mut value, &key);
            parts.push((key, value));
        }
        if is_plain {
            return Expr::new(
                Node::Map,
                parts.into_iter().flat_map(<[Expr; 2]>::from).collect(),
                span,
            );
        }
        let mut steps = Vec::new();
        let map = self.hold("entries", Expr::leaf(Node::Map, span), &mut steps);
        for (key, value) in parts {
            let key = self.hold("key", key, &mut steps);
            steps.push(self.call("set_index", vec![value, map.clone(), key], span));
        }
        Expr::sequence(steps, map, span)
    }

    fn chain(
        &mut self,
        first: &tree::Expr,
        links: &[(Comparison, tree::Expr)],
        span: Span,
    ) -> Expr {
        let mut steps = Vec::new();
        let first = self.expr(first);
        let mut left = self.hold("operand", first, &mut steps);
        let mut rows = Vec::new();
        for row in links.chunks(MAX_COMPARED) {
            let mut tests = Vec::new();
            for (op, next) in row {
                let right = self.expr(next);
                let right = self.hold("operand", right, &mut steps);
                let test = self.compare(*op, vec![left, right.clone()], span);
                tests.push((std::mem::take(&mut steps), test));
                left = right;
            }
            let nest = |rest, (steps, test): (Vec<Expr>, Expr)| {
                Expr::sequence(steps, test.and(rest), span)
            };
            rows.push(tests.into_iter().rfold(Expr::bool(true, span), nest));
        }
        Expr::bool(true, span).joined(rows, Expr::and)
    }

    fn logic(
        &mut self,
        op: LogicOp,
        logic: Logic,
        left: &tree::Expr,
        right: &tree::Expr,
        span: Span,
    ) -> Expr {
        let is_and = op == LogicOp::And;
        if logic == Logic::Truth {
            let node = if is_and { Node::And } else { Node::Or };
            return Expr::new(node, vec![self.truth(left), self.truth(right)], span);
        }
        let mut steps = Vec::new();
        let left = self.expr(left);
        let left = self.hold("left", left, &mut steps);
        let (goes_on, decided, rest) = if logic == Logic::KeepsLeft {
            let truth = self.call("truth", vec![left.clone()], span);
            let decided = self.call("decided", vec![left, Expr::bool(!is_and, span)], span);
            (
                if is_and { truth } else { truth.negated() },
                decided,
                self.truth(right),
            )
        } else {
            let decides = self.call(
                "decides",
                vec![left.clone(), Expr::bool(!is_and, span)],
                span,
            );
            let left = self.call("undecided", vec![left, Expr::bool(is_and, span)], span);
            let operands = vec![left, self.expr(right)];
            let op = if is_and {
                BinaryOp::BitAnd
            } else {
                BinaryOp::BitOr
            };
            let rest = self.binary(op, operands, span);
            (decides.negated(), Expr::bool(!is_and, span), rest)
        };
        Expr::sequence(steps, Expr::branch(goes_on, rest, decided, span), span)
    }

    /// A link of a chain. If it is optional, it is skipped for a nil object.
    pub fn link(
        &mut self,
        object: &tree::Expr,
        optional: bool,
        span: Span,
        link: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let object = self.borrowed(object);
        if !optional {
            return link(self, object);
        }
        let mut steps = Vec::new();
        let object = self.hold("object", object, &mut steps);
        let is_nil = object.clone().inside(Node::Is(Kinds::NIL));
        let skip = self.scope.storage.chain.map_or(Expr::nil(span), |label| {
            Expr::leaf(Node::Break(label), span)
        });
        let chain = self.scope.storage.chain.take();
        let linked = link(self, object);
        self.scope.storage.chain = chain;
        Expr::sequence(steps, Expr::branch(is_nil, skip, linked, span), span)
    }

    fn optional_chain(&mut self, chain: &tree::Expr, span: Span) -> Expr {
        let label = self.program.add_label();
        let result = self.program.add_temporary("found");
        let outer = self.scope.storage.chain.replace(label);
        let value = self.expr(chain);
        self.scope.storage.chain = outer;
        let steps = vec![
            Expr::assign(result, Expr::nil(span), span),
            Expr::assign(result, value, span).inside(Node::Labeled(label)),
        ];
        Expr::sequence(steps, Expr::variable(result, span), span)
    }
}

pub(super) fn literal(value: &Value) -> Option<Literal> {
    Some(match value {
        Value::Nil => Literal::Nil,
        Value::Unset => Literal::Unset,
        Value::Bool(truth) => Literal::Bool(*truth),
        Value::Int(number) | Value::Long(number) => Literal::Int(*number),
        Value::Unsigned(number) => Literal::Int(i64::try_from(*number).ok()?),
        Value::Float(number) => Literal::Float(*number),
        Value::Single(number) => Literal::Float(f64::from(*number)),
        Value::Str(text) => Literal::Text(text.as_str().into()),
        Value::Symbol(text) => Literal::Symbol(text.as_str().into()),
        Value::Char(character) => Literal::Symbol(character.to_string().into()),
        _ => return None,
    })
}

pub(super) fn operator_helper(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "add",
        BinaryOp::Subtract => "subtract",
        BinaryOp::Multiply => "multiply",
        BinaryOp::Divide => "divide",
        BinaryOp::Quotient => "quotient",
        BinaryOp::Remainder => "remainder",
        BinaryOp::Power => "power",
        BinaryOp::BitAnd => "bit_and",
        BinaryOp::BitOr => "bit_or",
        BinaryOp::BitXor => "bit_xor",
        BinaryOp::ShiftLeft => "shift_left",
        BinaryOp::ShiftRight => "shift_right",
        BinaryOp::Range => "range",
        BinaryOp::InclusiveRange => "inclusive_range",
    }
}
