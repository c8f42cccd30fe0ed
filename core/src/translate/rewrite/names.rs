//! Gives everything a name that is legal in the target, and that means only it.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::lives::lives;
use crate::translate::Job;
use crate::translate::portable::{Expr, FunctionId, Program, Role};

/// So many numbers are tried after a name before going on from the highest that it has had.
const LOW_NUMBERS: usize = 20;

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
    for id in program.function_values() {
        let function = program.function_mut(id);
        if !std::mem::replace(&mut function.live, true) {
            function.body = Expr::block(Vec::new(), function.span);
        }
    }

    let mut namer = Namer {
        naming,
        taken: HashSet::default(),
        highest: HashMap::default(),
    };
    let (scripts, helpers): (Vec<_>, Vec<_>) = program
        .live_ids()
        .into_iter()
        .partition(|&id| program.function(id).role == Role::Script);
    for &id in scripts.iter().filter(|&&id| id != Program::MAIN) {
        namer.name_function(program, id, &HashSet::default());
    }
    for id in program.globals() {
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
    for &id in &helpers {
        namer.name_function(program, id, &local_names);
    }
    for &id in &helpers {
        namer.name_locals(program, id);
    }
}

struct Namer {
    naming: Naming,
    taken: HashSet<String>,
    /// For each stem, the last number beyond the low ones that it was given.
    highest: HashMap<String, usize>,
}

impl Namer {
    fn key(&self, name: &str) -> String {
        if self.naming.ignores_case {
            name.to_ascii_lowercase()
        } else {
            name.to_owned()
        }
    }

    /// The legal name that is nearest to the one wanted.
    fn stem(&self, wanted: &str, is_reserved: fn(&str) -> bool) -> String {
        let kept = wanted.replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "");
        let stem = match kept.trim_start_matches(|c: char| !c.is_ascii_alphabetic()) {
            "" if wanted.is_empty() => "anonymous",
            "" => "name",
            stem => stem,
        };
        if !is_reserved(&self.key(stem)) {
            stem.to_owned()
        } else if is_reserved(&self.key(&format!("{stem}_"))) {
            format!("my_{stem}")
        } else {
            format!("{stem}_")
        }
    }

    fn pick(
        &mut self,
        wanted: &str,
        is_reserved: fn(&str) -> bool,
        is_free: impl Fn(&str) -> bool,
    ) -> String {
        let stem = self.stem(wanted, is_reserved);
        let spell = |number: usize| match number {
            1 => stem.clone(),
            _ => format!("{stem}{number}"),
        };
        let is_fit = |&number: &usize| {
            let key = self.key(&spell(number));
            !self.taken.contains(&key) && is_free(&key) && !is_reserved(&key)
        };
        let highest = self.highest.get(&stem).copied().unwrap_or(LOW_NUMBERS);
        let mut numbers = (1..=LOW_NUMBERS).chain(highest + 1..);
        let number = numbers.find(is_fit).expect("there is no last number");
        if number > LOW_NUMBERS {
            self.highest.insert(stem.clone(), number);
        }
        spell(number)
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

    fn name_locals(&mut self, program: &mut Program, id: FunctionId) -> Vec<String> {
        let lives = lives(program.function(id));
        let mut locals: Vec<_> = lives.into_iter().collect();
        locals.retain(|(id, _)| !program.variable(*id).global);
        locals.sort_by_key(|(id, life)| (program.variable(*id).temporary, life.start, *id));
        // For each name, where the stretches that have it start and end.
        let mut in_use: HashMap<String, BTreeMap<usize, usize>> = HashMap::default();
        for (id, life) in locals {
            let is_free = |key: &str| {
                let nearest = in_use
                    .get(key)
                    .and_then(|stretches| stretches.range(..life.end).next_back());
                nearest.is_none_or(|(_, &end)| end <= life.start)
            };
            let name = self.pick(
                &program.variable(id).name,
                self.naming.is_reserved_variable,
                is_free,
            );
            in_use
                .entry(self.key(&name))
                .or_default()
                .insert(life.start, life.end);
            program.variable_mut(id).name = name;
        }
        in_use.into_keys().collect()
    }
}
