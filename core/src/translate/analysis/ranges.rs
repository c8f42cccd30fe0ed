//! Estimates how large numbers get, by running over a program whatever its conditions say.

use std::rc::Rc;

use foldhash::HashMap;

use super::callees;
use crate::translate::portable::{
    Action, Expr, FunctionId, Kinds, Literal, Node, Op, Program, Role, VarId,
};

/// The estimate for a length, a position or a code point.
const SIZE: f64 = 1e4;

/// The least and the greatest value. It always takes in zero.
#[derive(Clone, Copy, Debug, Default)]
struct Range(f64, f64);

impl Range {
    fn to(number: f64) -> Self {
        Self(number.min(0.0), number.max(0.0))
    }

    fn around(size: f64) -> Self {
        Self(-size, size)
    }

    fn size(self) -> f64 {
        self.1.max(-self.0)
    }

    fn or(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }

    fn times(self, other: Self) -> Self {
        let corners = [
            self.0 * other.0,
            self.0 * other.1,
            self.1 * other.0,
            self.1 * other.1,
        ];
        corners
            .into_iter()
            .map(Self::to)
            .fold(Self::default(), Self::or)
    }
}

/// Somewhere that numbers are kept. A helper has its own variables and result for each context.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    Variable(usize, VarId),
    Result(usize, FunctionId),
    /// What a site holds under a known key, under unknown ones, and under any.
    Entry(usize, Rc<str>),
    Elsewhere(usize),
    Anywhere(usize),
    Thrown,
}

pub(crate) struct Estimate<'a> {
    program: &'a Program,
    /// The most digits that can be parsed.
    digits: i32,
    places: HashMap<Place, Range>,
    /// Numbers each chain of calls that leads into a helper. The script's own context is 0.
    contexts: HashMap<(usize, usize), usize>,
    active: Vec<(FunctionId, usize)>,
    /// The largest integer at each node that counts.
    sizes: HashMap<usize, f64>,
}

impl<'a> Estimate<'a> {
    pub fn new(program: &'a Program, digits: i32) -> Self {
        Self {
            program,
            digits,
            places: HashMap::default(),
            contexts: HashMap::default(),
            active: Vec::new(),
            sizes: HashMap::default(),
        }
    }

    /// Goes on for so many rounds, and gives the largest integer at each node, by its id.
    pub fn run(&mut self, rounds: usize) -> HashMap<usize, f64> {
        for _ in 0..rounds {
            for (id, function) in self.program.live() {
                if function.role == Role::Script {
                    self.active = vec![(id, 0)];
                    self.evaluate(&function.body);
                }
            }
        }
        self.sizes.clone()
    }

    fn read(&self, place: &Place) -> Range {
        self.places.get(place).copied().unwrap_or_default()
    }

    fn store(&mut self, place: Place, range: Range) {
        if range.size() > 0.0 {
            let known = self.places.entry(place).or_default();
            *known = known.or(range);
        }
    }

    fn current(&self) -> (FunctionId, usize) {
        self.active[self.active.len() - 1]
    }

    fn variable(&self, id: VarId) -> Place {
        let is_global = self.program.variable(id).global;
        Place::Variable(if is_global { 0 } else { self.current().1 }, id)
    }

    fn bind(&mut self, variable: &Expr, range: Range) {
        if let Some(id) = variable.as_variable() {
            self.store(self.variable(id), range);
        }
    }

    fn put(&mut self, container: &Expr, key: Option<&Expr>, range: Range) {
        for site in container.ty.sites() {
            let place = match key.and_then(Expr::as_text) {
                Some(key) => Place::Entry(site, key.into()),
                None => Place::Elsewhere(site),
            };
            self.store(place, range);
            self.store(Place::Anywhere(site), range);
        }
    }

    fn get(&self, container: &Expr, key: Option<&Expr>) -> Range {
        let at = |site| match key.and_then(Expr::as_text) {
            Some(key) => {
                (self.read(&Place::Entry(site, key.into()))).or(self.read(&Place::Elsewhere(site)))
            }
            None => self.read(&Place::Anywhere(site)),
        };
        container
            .ty
            .sites()
            .map(at)
            .fold(Range::default(), Range::or)
    }

    fn evaluate(&mut self, expr: &Expr) -> Range {
        if let (Node::Count(..) | Node::Each { .. } | Node::Try, [before @ .., body]) =
            (&expr.node, expr.parts.as_slice())
        {
            let ranges: Vec<Range> = before.iter().map(|part| self.evaluate(part)).collect();
            match expr.node {
                Node::Try => self.bind(&before[1], self.read(&Place::Thrown)),
                Node::Count(..) => self.bind(&before[0], ranges[1].or(ranges[2])),
                _ => self.bind(&before[0], self.get(&before[1], None)),
            }
            return self.evaluate(body).or(ranges[0]);
        }
        let parts: Vec<Range> = expr.parts.iter().map(|part| self.evaluate(part)).collect();
        let range = self.apply(expr, &parts);
        if !expr.ty.may_be(Kinds::NUMBER) {
            return Range::default();
        }
        // What a helper does inside is its own business, but for a product that it then cuts down.
        let is_product = expr.is_op(Op::Multiply)
            && (expr.parts.iter()).all(|part| part.as_variable().is_some());
        let counts = self.current().1 == 0 || is_product && self.active.len() == 2;
        if counts && expr.ty.may_be(Kinds::INT) {
            let size = self.sizes.entry(expr.id).or_default();
            *size = size.max(range.size());
        }
        range
    }

    fn apply(&mut self, expr: &Expr, parts: &[Range]) -> Range {
        let (function, context) = self.current();
        match expr.node {
            // The script has no such literal, and a helper gives one only after an overflow.
            Node::Literal(Literal::Int(i64::MIN | i64::MAX)) => {}
            Node::Literal(Literal::Int(number)) => return Range::to(number as f64),
            Node::Literal(Literal::Float(number)) => return Range::to(number),
            Node::Variable(id) => return self.read(&self.variable(id)),
            Node::Assign(id) => self.store(self.variable(id), parts[0]),
            Node::Return => self.store(Place::Result(context, function), parts[0]),
            Node::Throw => self.store(Place::Thrown, parts[0]),
            Node::Block => return parts.last().copied().unwrap_or_default(),
            Node::If => return parts[1].or(parts[2]),
            Node::List => parts.iter().for_each(|&item| self.put(expr, None, item)),
            Node::Map => {
                for (entry, ranges) in expr.parts.chunks(2).zip(parts.chunks(2)) {
                    self.put(expr, Some(&entry[0]), ranges[1]);
                }
            }
            Node::Call(_) | Node::CallValue => {
                let arguments = &parts[usize::from(expr.node == Node::CallValue)..];
                let call = |id| self.call(expr, id, arguments);
                return (callees(expr).into_iter().map(call)).fold(Range::default(), Range::or);
            }
            Node::Op(op) => return self.operate(op, expr, parts),
            _ => {}
        }
        Range::default()
    }

    fn call(&mut self, call: &Expr, id: FunctionId, arguments: &[Range]) -> Range {
        let function = self.program.function(id);
        let running = self.active.iter().find(|(own, _)| *own == id);
        let enters = function.role != Role::Script && running.is_none();
        let context = if enters {
            let key = (self.current().1, call.id);
            let next = self.contexts.len() + 1;
            *self.contexts.entry(key).or_insert(next)
        } else {
            running.map_or(0, |&(_, context)| context)
        };
        for (&parameter, &range) in function.parameters.iter().zip(arguments) {
            self.store(Place::Variable(context, parameter), range);
        }
        if enters {
            self.active.push((id, context));
            self.evaluate(&function.body);
            self.active.pop();
        }
        self.read(&Place::Result(context, id))
    }

    fn operate(&mut self, op: Op, expr: &Expr, parts: &[Range]) -> Range {
        let operand = |index: usize| parts.get(index).copied().unwrap_or_default();
        let a = operand(0);
        let b = operand(1);
        match op {
            Op::SetItem | Op::SetEntry => self.put(&expr.parts[1], Some(&expr.parts[2]), a),
            Op::Push | Op::Unshift => self.put(&expr.parts[0], None, b),
            Op::Append => self.put(&expr.parts[0], None, self.get(&expr.parts[1], None)),
            Op::Filled => self.put(expr, None, b),
            Op::Keys => self.put(expr, None, Range::to(SIZE)),
            // A counter goes as far as what it is compared with.
            Op::Less | Op::LessOrEqual if self.current().1 == 0 => self.bind(&expr.parts[0], b),
            _ if op.selects() || matches!(op.action(), Action::Changes(_)) => {
                return self.get(&expr.parts[0], expr.parts.get(1));
            }
            Op::ParseInt | Op::ParseFloat => return Range::around(10f64.powi(self.digits)),
            _ => return arithmetic(op, expr, a, b),
        }
        Range::default()
    }
}

fn arithmetic(op: Op, expr: &Expr, a: Range, b: Range) -> Range {
    let is_constant = || expr.parts[1].as_literal().is_some();
    let all_ones = |size: f64| (size + 1.0).log2().ceil().exp2() - 1.0;
    match op {
        Op::Add => Range(a.0 + b.0, a.1 + b.1),
        Op::Subtract => Range(a.0 - b.1, a.1 - b.0),
        Op::Multiply => a.times(b),
        Op::Negate => Range(-a.1, -a.0),
        Op::Abs => Range::to(a.size()),
        Op::Divide | Op::Quotient if is_constant() && b.size() > 0.0 => {
            a.times(Range::to(1.0 / (b.0 + b.1)))
        }
        Op::Divide | Op::Quotient if b.0 < 0.0 => Range::around(a.size()),
        Op::Remainder | Op::FloatRemainder => Range(a.0.max(-b.size()), a.1.min(b.size())),
        Op::Power => Range::around(a.size().max(1.0).powf(b.size())),
        Op::Sqrt => Range::to(a.size().sqrt()),
        Op::ShiftLeft => a.times(Range::to(b.size().exp2())),
        Op::ShiftRight if is_constant() => a.times(Range::to((-b.size()).exp2())),
        Op::BitAnd if a.0 == 0.0 && b.0 == 0.0 => Range::to(a.1.min(b.1)),
        Op::BitAnd if a.0 == 0.0 => a,
        Op::BitAnd if b.0 == 0.0 => b,
        Op::BitAnd | Op::BitOr | Op::BitXor => {
            let both = a.or(b);
            let size = all_ones(both.size());
            Range(if both.0 < 0.0 { -size } else { 0.0 }, size)
        }
        Op::Length | Op::ByteLength | Op::Count | Op::Size | Op::Find | Op::Code => Range::to(SIZE),
        _ => a,
    }
}
