//! The procedures that depend on the program: they make literals, and call function values.

use std::collections::{BTreeMap, BTreeSet};

use rethrow_core::translate::portable::{FunctionId, Node};
use rethrow_core::translate::write::Phrase;

use super::held::Held;
use super::write::Writer;

/// A function that makes a list or a map from its arguments.
pub(super) struct Maker {
    name: String,
    container: Held,
    cells: Vec<Held>,
}

/// Whether something that the writer names by itself might have this name.
pub(super) fn is_generated(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    matches!(stem, "list_of" | "map_of" | "call_with")
        || ["_ref", "_for", "_dim"]
            .iter()
            .any(|end| name.ends_with(end))
}

impl Writer<'_> {
    pub(super) fn reference(&self, id: FunctionId) -> String {
        format!("{}_ref%", self.program.function(id).name)
    }

    /// A constant for each function that is used as a value.
    pub(super) fn references(&self) -> Option<String> {
        let mentioned = self.program.function_values();
        let constants = (mentioned.iter().zip(1..))
            .map(|(&id, number)| format!("CONST {} = {number}", self.reference(id)));
        constants.reduce(|all, next| all + "\n" + &next)
    }

    pub(super) fn generated(&self) -> Vec<String> {
        let mut callees: BTreeMap<usize, BTreeSet<FunctionId>> = BTreeMap::new();
        self.program.walk(|expr| {
            if let (Node::CallValue, [callee, arguments @ ..]) = (&expr.node, expr.parts.as_slice())
            {
                let fits = |&id: &FunctionId| {
                    let function = self.program.function(id);
                    function.live && function.parameters.len() == arguments.len()
                };
                callees
                    .entry(arguments.len())
                    .or_default()
                    .extend(callee.ty.functions().filter(fits));
            }
        });
        let callers = callees.iter().map(|(&count, ids)| self.caller(count, ids));
        let makers = self.makers.borrow();
        makers
            .iter()
            .map(|maker| self.maker(maker))
            .chain(callers)
            .collect()
    }

    /// The name of the function that makes a list or a map of cells that are held in these ways.
    pub(super) fn maker_for(&self, container: Held, cells: &[Held]) -> String {
        let mut makers = self.makers.borrow_mut();
        let alike = || {
            makers
                .iter()
                .filter(|maker| maker.container == container && maker.cells.len() == cells.len())
        };
        if let Some(known) = alike().find(|maker| maker.cells == cells) {
            return known.name.clone();
        }
        let size = if container == Held::Map {
            cells.len() / 2
        } else {
            cells.len()
        };
        let name = match alike().count() {
            0 => format!("{}_of{size}%", container.word()),
            earlier => format!("{}_of{size}_{}%", container.word(), earlier + 1),
        };
        makers.push(Maker {
            name: name.clone(),
            container,
            cells: cells.to_vec(),
        });
        name
    }

    fn maker(&self, maker: &Maker) -> String {
        self.runtime.require("new_container list_push");
        let mut parameters = Vec::new();
        let mut pushes = Vec::new();
        for (index, held) in maker.cells.iter().enumerate() {
            let name = match maker.container {
                Held::Map => format!(
                    "{}{}{}",
                    ["key", "value"][index % 2],
                    index / 2 + 1,
                    held.suffix()
                ),
                _ => format!("item{}{}", index + 1, held.suffix()),
            };
            parameters.push(format!("{name}{}", held.clause()));
            let cell = held.convert(Phrase::atom(name), Held::Any, &self.runtime);
            pushes.push(format!("list_push(made%, {cell})"));
        }
        let rows: Vec<String> = pushes.chunks(2).map(|row| row.join(" : ")).collect();
        format!(
            "FUNCTION {}({})\n\tDIM made% = new_container%()\n\t{}\n\tRETURN made%\nEND FUNCTION",
            maker.name,
            parameters.join(", "),
            rows.join("\n\t")
        )
    }

    fn caller(&self, count: usize, callees: &BTreeSet<FunctionId>) -> String {
        let names: Vec<String> = (1..=count)
            .map(|number| format!("argument{number}$"))
            .collect();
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
