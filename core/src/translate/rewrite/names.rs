//! Gives everything a name that is legal in the target, and that means only it.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use crate::translate::Job;
use crate::translate::portable::{Expr, FunctionId, Node, Program, Role, VarId};

/// A target's rules for names.
#[derive(Clone, Copy)]
pub struct Naming {
    pub ignores_case: bool,
    /// Whether a function, or a variable, cannot have this name. It is asked in lower case if case
    /// is ignored. A name that is refused gets `_` or a number after it, or else `my_` in front.
    pub is_reserved_function: fn(&str) -> bool,
    pub is_reserved_variable: fn(&str) -> bool,
}

/// Names are made of ASCII letters, digits and `_`, and start with a letter. No variable shares one
/// with a function or a global, nor with another variable that is in use at the same time.
///
/// A function that is mentioned but never called is left with an empty body.
pub fn choose_names(job: &mut Job, naming: Naming) {
    let program = &mut job.program;
    let mut mentioned = Vec::new();
    program.walk(|expr| {
        mentioned.extend(if let Node::Function(id) = expr.node {
            Some(id)
        } else {
            None
        })
    });
    for id in mentioned {
        let function = program.function_mut(id);
        if !std::mem::replace(&mut function.live, true) {
            function.body = Expr::block(Vec::new(), function.span);
        }
    }

    let mut namer = Namer {
        naming,
        taken: HashSet::default(),
    };
    let (scripts, helpers): (Vec<_>, Vec<_>) = program
        .live_ids()
        .into_iter()
        .partition(|&id| program.function(id).role == Role::Script);
    for &id in scripts.iter().filter(|&&id| id != Program::MAIN) {
        namer.name_function(program, id, &HashSet::default());
    }
    let mut globals = Vec::new();
    program.walk(|expr| globals.extend(expr.mentioned().filter(|&id| program.variable(id).global)));
    globals.sort();
    globals.dedup();
    for id in globals {
        let name = namer.pick(
            &program.variable(id).name,
            naming.is_reserved_variable,
            |_| true,
        );
        namer.taken.insert(namer.key(&name));
        program.variable_mut(id).name = name;
    }
    let local_names: HashSet<String> = scripts
        .iter()
        .flat_map(|&id| namer.name_locals(program, id))
        .collect();
    helpers
        .iter()
        .for_each(|&id| namer.name_function(program, id, &local_names));
    helpers
        .iter()
        .for_each(|&id| drop(namer.name_locals(program, id)));
}

struct Namer {
    naming: Naming,
    taken: HashSet<String>,
}

impl Namer {
    fn key(&self, name: &str) -> String {
        if self.naming.ignores_case {
            name.to_ascii_lowercase()
        } else {
            name.to_owned()
        }
    }

    fn pick(
        &self,
        wanted: &str,
        is_reserved: fn(&str) -> bool,
        is_free: impl Fn(&str) -> bool,
    ) -> String {
        let kept: String = wanted
            .chars()
            .filter(|&c| c.is_ascii_alphanumeric() || c == '_')
            .collect();
        let mut stem = kept
            .trim_start_matches(|c: char| !c.is_ascii_alphabetic())
            .to_owned();
        if stem.is_empty() {
            stem = if wanted.is_empty() {
                "anonymous"
            } else {
                "name"
            }
            .to_owned();
        }
        if is_reserved(&self.key(&stem)) {
            stem = if is_reserved(&self.key(&format!("{stem}_"))) {
                format!("my_{stem}")
            } else {
                stem + "_"
            };
        }
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        let is_fit = |name: &String| {
            let key = self.key(name);
            !self.taken.contains(&key) && !is_reserved(&key) && is_free(&key)
        };
        std::iter::once(stem.clone())
            .chain(numbered)
            .find(is_fit)
            .expect("there is no last number")
    }

    fn name_function(&mut self, program: &mut Program, id: FunctionId, avoided: &HashSet<String>) {
        let name = self.pick(
            &program.function(id).name,
            self.naming.is_reserved_function,
            |key| !avoided.contains(key),
        );
        self.taken.insert(self.key(&name));
        program.function_mut(id).name = name;
    }

    fn name_locals(&self, program: &mut Program, id: FunctionId) -> Vec<String> {
        let function = program.function(id);
        let mut lives: HashMap<VarId, Range<usize>> =
            function.parameters.iter().map(|&id| (id, 0..1)).collect();
        measure(&function.body, &mut 1, &mut lives);
        let mut locals: Vec<_> = lives
            .into_iter()
            .filter(|(id, _)| !program.variable(*id).global)
            .collect();
        locals.sort_by_key(|(id, life)| (program.variable(*id).temporary, life.start, *id));
        let mut in_use: HashMap<String, Vec<Range<usize>>> = HashMap::default();
        for (id, life) in locals {
            let overlaps = |other: &Range<usize>| other.start < life.end && life.start < other.end;
            let is_free = |key: &str| {
                !in_use
                    .get(key)
                    .is_some_and(|others| others.iter().any(overlaps))
            };
            let name = self.pick(
                &program.variable(id).name,
                self.naming.is_reserved_variable,
                is_free,
            );
            in_use.entry(self.key(&name)).or_default().push(life);
            program.variable_mut(id).name = name;
        }
        in_use.into_keys().collect()
    }
}

/// Finds the stretch of the text in which each variable matters.
fn measure(expr: &Expr, clock: &mut usize, lives: &mut HashMap<VarId, Range<usize>>) {
    let start = *clock;
    *clock += 1;
    if let Some(id) = expr.mentioned() {
        lives.entry(id).or_insert(start..start).end = *clock;
    }
    for part in &expr.parts {
        measure(part, clock, lives);
    }
    if expr.node.loop_label().is_some() {
        // What the loop has from before it, and its own variable, last through every pass.
        let is_carried = |life: &&mut Range<usize>| life.start <= start + 1 && life.end > start;
        lives
            .values_mut()
            .filter(is_carried)
            .for_each(|life| life.end = *clock);
    }
}
