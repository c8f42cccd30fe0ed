//! roRegex.

mod perl;
mod search;

use foldhash::HashMap;
use rethrow_core::exception::Outcome;
use rethrow_core::value::{Object, Str, Value};
use rethrow_core::vm::Vm;

use super::arguments::{text, this};
use super::string_methods::{REPLACE, SPLIT};
use super::{Builtin, Builtins};
use crate::semantics::Sequence;
use crate::semantics::faults::warn;
use search::{Groups, Pattern, Query};

/// Scripts often make the same few inside a function, again at each call.
const MOST_REMEMBERED: usize = 64;

pub(super) const IF_REGEX: Builtins = &[
    REPLACE,
    SPLIT,
    Builtin::new("IsMatch", 1, 1, is_match),
    Builtin::new("Match", 1, 1, |vm, it| {
        let first = matches(vm, it, 1)?.pop();
        Ok(first.unwrap_or_else(|| Value::list(Vec::new())))
    }),
    Builtin::new("MatchAll", 1, 1, |vm, it| {
        matches(vm, it, usize::MAX).map(Value::list)
    }),
    Builtin::new("ReplaceAll", 2, 2, |vm, it| {
        this::<Regex>(it)?.replace(vm, &text(&it[1])?, &text(&it[2])?, usize::MAX)
    }),
];

pub(super) struct Regex(Pattern);

/// Regexes by their pattern and flags. One never changes, so it can be handed out again.
#[derive(Default)]
struct Remembered(HashMap<(String, String), Value>);

impl Object for Regex {
    fn type_name(&self) -> &str {
        "roRegex"
    }
}

impl Regex {
    /// Invalid for a bad pattern.
    pub(super) fn create(vm: &mut Vm, pattern: Str, flags: Str) -> Outcome<Value> {
        let key = (pattern.to_string(), flags.to_string());
        if let Some(known) = vm.state::<Remembered>().0.get(&key) {
            return Ok(known.clone());
        }
        let regex = match Pattern::compile(vm, perl::to_rust(&pattern), &flags)? {
            Ok(compiled) => Value::object(Self(compiled)),
            Err(error) => {
                let message = format!("roRegex: \"{pattern}\" is no valid pattern ({error})");
                warn(vm, &message);
                return Ok(Value::Nil);
            }
        };
        let Remembered(remembered) = vm.state();
        if remembered.len() == MOST_REMEMBERED {
            remembered.clear();
        }
        remembered.insert(key, regex.clone());
        Ok(regex)
    }

    /// Replaces up to `most` matches. In `template`, `\1` stands for the first group.
    pub(super) fn replace(
        &self,
        vm: &mut Vm,
        subject: &str,
        template: &str,
        most: usize,
    ) -> Outcome<Value> {
        let mut result = String::new();
        let mut copied = 0;
        self.0
            .search(vm, subject, Query::Groups(most), |vm, groups| {
                let whole = groups[0].clone().unwrap_or(copied..copied);
                vm.push_text(
                    &mut result,
                    subject.get(copied..whole.start).unwrap_or_default(),
                )?;
                copied = whole.end;
                fill_in(vm, template, subject, groups, &mut result)
            })?;
        vm.push_text(&mut result, &subject[copied..])?;
        Ok(result.into())
    }

    pub(super) fn split(&self, vm: &mut Vm, subject: &str) -> Outcome<Value> {
        let mut parts = Vec::new();
        let mut start = 0;
        self.0.search(vm, subject, Query::EachMatch, |vm, groups| {
            let found = groups[0].clone().unwrap_or(start..start);
            // An empty match splits only between two characters.
            if !found.is_empty() || (start < found.start && found.end < subject.len()) {
                parts.push(vm.copy_text(subject.get(start..found.start).unwrap_or_default())?);
                start = found.end;
            }
            Ok(())
        })?;
        parts.push(vm.copy_text(&subject[start..])?);
        Ok(Sequence::list(parts))
    }
}

/// Appends a template, with the text of a group for each `\1` and the like.
fn fill_in(
    vm: &mut Vm,
    template: &str,
    subject: &str,
    groups: &Groups,
    result: &mut String,
) -> Outcome<()> {
    vm.spend(template.len())?;
    let mut pieces = template.split('\\');
    vm.push_text(result, pieces.next().unwrap_or_default())?;
    for piece in pieces {
        let (start, rest) = match piece.chars().next().and_then(|it| it.to_digit(10)) {
            Some(group) => (group_text(subject, groups, group as usize), &piece[1..]),
            None => ("\\", piece),
        };
        vm.push_text(result, start)?;
        vm.push_text(result, rest)?;
    }
    Ok(())
}

/// Empty for a group that took no part, or that the pattern does not have.
fn group_text<'s>(subject: &'s str, groups: &Groups, group: usize) -> &'s str {
    let place = groups.get(group).cloned().flatten();
    place.map_or("", |place| &subject[place])
}

fn is_match(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (Regex(pattern), subject) = (this(arguments)?, text(&arguments[1])?);
    let mut is_found = false;
    pattern.search(vm, &subject, Query::Whether, |_, _| {
        is_found = true;
        Ok(())
    })?;
    Ok(is_found.into())
}

/// For each of up to `most` matches, an array of it and its groups.
fn matches(vm: &mut Vm, arguments: &[Value], most: usize) -> Outcome<Vec<Value>> {
    let (Regex(pattern), subject) = (this(arguments)?, text(&arguments[1])?);
    let mut found = Vec::new();
    pattern.search(vm, &subject, Query::Groups(most), |vm, groups| {
        let texts =
            (0..groups.len()).map(|group| vm.copy_text(group_text(&subject, groups, group)));
        found.push(Value::list(texts.collect::<Outcome<_>>()?));
        Ok(())
    })?;
    Ok(found)
}
