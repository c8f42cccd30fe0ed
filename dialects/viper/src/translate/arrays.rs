//! Lists that can be Viper's own arrays: those that one variable is given once, and only indexes.

use std::collections::{BTreeMap, BTreeSet};

use rethrow_core::translate::portable::{Expr, Literal, Node, Op, Program, VarId};
use rethrow_core::translate::write::Phrase;

use super::held::Held;
use super::write::Writer;

/// How many items are assigned on one line.
const ROW: usize = 4;

pub(super) struct Array {
    /// With its suffix.
    pub name: String,
    pub items: Held,
}

#[derive(Default)]
struct Tally {
    /// Assignments that can be a DIM, and mentions that an array could not serve.
    makings: usize,
    others: isize,
}

pub(super) fn arrays(program: &Program) -> BTreeMap<VarId, Array> {
    let mut tallies: BTreeMap<VarId, Tally> = BTreeMap::new();
    for (_, function) in program.live() {
        for &id in &function.parameters {
            tallies.entry(id).or_default().others += 1;
        }
    }
    let main = &program.function(Program::MAIN).body;
    let top_level: BTreeSet<usize> = main.parts.iter().map(|statement| statement.id).collect();
    program.walk(|expr| match expr.node {
        Node::Assign(id) => {
            // A DIM is seen only in its own block.
            let is_seen = !program.variable(id).global || top_level.contains(&expr.id);
            let tally = tallies.entry(id).or_default();
            if is_seen && can_be_dimensioned(program, id, &expr.parts[0]) {
                tally.makings += 1
            } else {
                tally.others += 1
            }
        }
        Node::Variable(id) => tallies.entry(id).or_default().others += 1,
        _ => {
            if let Some(id) = indexed(expr) {
                tallies.entry(id).or_default().others -= 1;
            }
        }
    });
    let namesakes = namesakes(program);
    let mut arrays = BTreeMap::new();
    for (&id, _) in tallies
        .iter()
        .filter(|(_, tally)| (tally.makings, tally.others) == (1, 0))
    {
        let name = &program.variable(id).name;
        let items = items_of(program, id);
        let name = if namesakes.contains(&id) {
            format!("{name}{}_dim{}", arrays.len() + 1, items.suffix())
        } else {
            format!("{name}{}", items.suffix())
        };
        arrays.insert(id, Array { name, items });
    }
    arrays
}

/// The variables that share their name with another of the same function.
fn namesakes(program: &Program) -> BTreeSet<VarId> {
    let mut namesakes = BTreeSet::new();
    for (_, function) in program.live() {
        let mut variables = function.parameters.clone();
        function
            .body
            .walk(&mut |expr| variables.extend(expr.mentioned()));
        let mut first_named = BTreeMap::new();
        for id in variables {
            let name = program.variable(id).name.to_ascii_lowercase();
            let first = *first_named.entry(name).or_insert(id);
            if first != id {
                namesakes.extend([first, id]);
            }
        }
    }
    namesakes
}

/// The variable whose list the node indexes or counts.
fn indexed(expr: &Expr) -> Option<VarId> {
    match expr.node {
        Node::Op(Op::Item | Op::Count) => expr.parts[0].as_variable(),
        Node::Op(Op::SetItem) => expr.parts[1].as_variable(),
        _ => None,
    }
}

fn items_of(program: &Program, id: VarId) -> Held {
    let sites = program.sites_of(&program.variable(id).ty);
    Held::of(&sites.map(|site| site.items.clone()).collect())
}

fn can_be_dimensioned(program: &Program, id: VarId, list: &Expr) -> bool {
    match list.node {
        Node::List => !list.parts.is_empty(),
        Node::Op(Op::Filled) => match (list.parts[1].as_literal(), items_of(program, id)) {
            (Some(Literal::Int(0)), Held::Integer)
            | (Some(Literal::Bool(false)), Held::Boolean) => true,
            (Some(Literal::Float(zero)), Held::Float) => zero.to_bits() == 0,
            (Some(Literal::Text(text)), Held::Any) => text.is_empty(),
            _ => false,
        },
        _ => false,
    }
}

impl Writer<'_> {
    pub(super) fn array_of(&self, expr: &Expr) -> Option<&Array> {
        self.arrays.get(&indexed(expr)?)
    }

    pub(super) fn element(&self, array: &Array, position: &Expr) -> Phrase {
        Phrase::atom(format!(
            "{}({})",
            array.name,
            self.value(position, Held::Integer)
        ))
    }

    /// The lines that make an array of a list.
    pub(super) fn dimension(&self, array: &Array, list: &Expr) -> String {
        let dim = |last: String| format!("DIM {}({last}){}", array.name, array.items.clause());
        if list.is_op(Op::Filled) {
            let count = &list.parts[0];
            return dim(match (count.as_int(), count.parts.as_slice()) {
                (Some(count @ 1..), _) => (count - 1).to_string(),
                (_, [last, one])
                    if count.is_op(Op::Add)
                        && one.as_int() == Some(1)
                        && last.as_int().is_none() =>
                {
                    self.value(last, Held::Integer).text
                }
                _ => format!("{} - 1", self.value(count, Held::Integer)),
            });
        }
        let assign = |(position, item)| {
            format!(
                "{}({position}) = {}",
                array.name,
                self.value(item, array.items)
            )
        };
        let stores: Vec<String> = list.parts.iter().enumerate().map(assign).collect();
        let row = if stores.iter().all(|store| store.len() < 28) {
            ROW
        } else {
            1
        };
        let rows = stores.chunks(row).map(|row| row.join(" : "));
        rows.fold(dim((stores.len() - 1).to_string()), |all, row| {
            all + "\n" + &row
        })
    }
}
