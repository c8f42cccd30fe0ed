//! The procedures that depend on the program: those that make literals, and that call function values.

use std::collections::{BTreeMap, BTreeSet};

use rethrow_core::translate::portable::{FunctionId, Node};
use rethrow_core::translate::write::Phrase;

use super::held::Held;
use super::write::Writer;

/// Whether a generated procedure, constant or counter might have this name.
pub(super) fn is_generated(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    matches!(stem, "list_of" | "map_of" | "call_with")
        || name.ends_with("_ref")
        || name.ends_with("_for")
}

fn parameters(stem: &str, count: usize) -> Vec<String> {
    (1..=count)
        .map(|number| format!("{stem}{number}$"))
        .collect()
}

impl Writer<'_> {
    pub(super) fn reference(&self, id: FunctionId) -> String {
        format!("{}_ref%", self.program.function(id).name)
    }

    /// A constant for each function that is used as a value.
    pub(super) fn references(&self) -> Option<String> {
        let mut mentioned = BTreeSet::new();
        self.program.walk(|expr| {
            if let Node::Function(id) = expr.node {
                mentioned.insert(id);
            }
        });
        let constants = (mentioned.iter().zip(1..))
            .map(|(&id, number)| format!("CONST {} = {number}", self.reference(id)));
        constants.reduce(|all, next| all + "\n" + &next)
    }

    pub(super) fn generated(&self) -> Vec<String> {
        let (mut lists, mut maps) = (BTreeSet::new(), BTreeSet::new());
        let mut callees: BTreeMap<usize, BTreeSet<FunctionId>> = BTreeMap::new();
        self.program
            .walk(|expr| match (&expr.node, expr.parts.len()) {
                (_, 0) => {}
                (Node::List, count) => drop(lists.insert(count)),
                (Node::Map, count) => drop(maps.insert(count / 2)),
                (Node::CallValue, count) => {
                    let fits = |&id: &FunctionId| {
                        let function = self.program.function(id);
                        function.live && function.parameters.len() == count - 1
                    };
                    let own = expr.parts[0].ty.functions().filter(fits);
                    callees.entry(count - 1).or_default().extend(own);
                }
                _ => {}
            });
        let list = |count| self.maker(&format!("list_of{count}"), &parameters("item", count));
        let map = |count| {
            let pairs = parameters("key", count)
                .into_iter()
                .zip(parameters("value", count));
            let cells: Vec<String> = pairs.flat_map(<[String; 2]>::from).collect();
            self.maker(&format!("map_of{count}"), &cells)
        };
        let callers = callees.iter().map(|(&count, ids)| self.caller(count, ids));
        let makers = lists.into_iter().map(list).chain(maps.into_iter().map(map));
        makers.chain(callers).collect()
    }

    fn maker(&self, name: &str, cells: &[String]) -> String {
        self.runtime.require("new_container list_push");
        let push = |cell: &String| format!("\tlist_push(made%, {cell})\n");
        format!(
            "FUNCTION {name}%({})\n\tDIM made%\n\tmade% = new_container%()\n{}\tRETURN made%\nEND FUNCTION",
            cells.join(", "),
            cells.iter().map(push).collect::<String>()
        )
    }

    fn caller(&self, count: usize, callees: &BTreeSet<FunctionId>) -> String {
        let names = parameters("argument", count);
        let all: String = names.iter().map(|name| format!(", {name}")).collect();
        let mut text = format!("FUNCTION call_with{count}$(callee%{all})\n");
        for &id in callees {
            let function = self.program.function(id);
            let pass = |(name, &parameter)| {
                let wanted = self.held_in(parameter);
                Held::Any
                    .convert(Phrase::atom(name), wanted, &self.runtime)
                    .text
            };
            let arguments: Vec<String> = names.iter().zip(&function.parameters).map(pass).collect();
            let call = Phrase::atom(format!(
                "{}({})",
                self.procedure_name(id),
                arguments.join(", ")
            ));
            let action = match self.result(id) {
                Some(held) => format!("RETURN {}", held.convert(call, Held::Any, &self.runtime)),
                None => call.text,
            };
            text += &format!("\tIF callee% = {} THEN {action}\n", self.reference(id));
        }
        self.runtime.require("nil");
        text + "\tRETURN nil$\nEND FUNCTION"
    }
}
