//! roRegex.

use std::collections::HashMap;

use fancy_regex::RegexBuilder;
use rethrow_core::exception::{FaultKind, Outcome, Raise};
use rethrow_core::value::{Object, Str, Value};
use rethrow_core::vm::Vm;

use super::arguments::{text, this};
use super::string_methods::{REPLACE, SPLIT};
use super::strings::part;
use super::{Builtin, Builtins, warn};
use crate::exceptions::{codes, faults};
use crate::semantics::{Sequence, push_within_limits};

/// Scripts often make the same few inside a function, again at each call.
const MOST_REMEMBERED: usize = 64;
/// What compiling a pattern, or a search that gives up, counts for against the limits.
const HEAVY_WORK: usize = 1 << 16;

pub(super) const IF_REGEX: Builtins = &[
    REPLACE,
    SPLIT,
    Builtin::new("IsMatch", 1, 1, is_match),
    Builtin::new("Match", 1, 1, |vm, it| {
        Ok(matches(vm, it, 1)?
            .pop()
            .unwrap_or_else(|| Value::list(Vec::new())))
    }),
    Builtin::new("MatchAll", 1, 1, |vm, it| {
        matches(vm, it, usize::MAX).map(Value::list)
    }),
    Builtin::new("ReplaceAll", 2, 2, |vm, it| {
        this::<Regex>(it)?.replace(vm, &text(&it[1])?, &text(&it[2])?, usize::MAX)
    }),
];

pub(crate) struct Regex(fancy_regex::Regex);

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
        vm.spend(HEAVY_WORK + pattern.len())?;
        let built = RegexBuilder::new(&from_perl(&pattern))
            .case_insensitive(flags.contains('i'))
            .multi_line(flags.contains('m'))
            .dot_matches_new_line(flags.contains('s'))
            .ignore_whitespace(flags.contains('x'))
            .build();
        let regex = match built {
            Ok(compiled) => Value::object(Self(compiled)),
            Err(error) => {
                warn(
                    vm,
                    &format!("roRegex: \"{pattern}\" is no valid pattern ({error})"),
                );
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
        vm.spend(subject.len())?;
        for groups in self.0.captures_iter(subject).take(most) {
            let groups = groups.map_err(|_| gave_up(vm))?;
            let whole = groups.get(0).map_or(copied..copied, |it| it.range());
            vm.spend(template.len())?;
            result.push_str(subject.get(copied..whole.start).unwrap_or_default());
            let mut pieces = template.split('\\');
            push_within_limits(vm, &mut result, pieces.next().unwrap_or_default())?;
            for piece in pieces {
                let (start, rest) = match piece.chars().next().and_then(|it| it.to_digit(10)) {
                    Some(group) => (
                        groups.get(group as usize).map_or("", |it| it.as_str()),
                        &piece[1..],
                    ),
                    None => ("\\", piece),
                };
                push_within_limits(vm, &mut result, start)?;
                push_within_limits(vm, &mut result, rest)?;
            }
            copied = whole.end;
        }
        result.push_str(&subject[copied..]);
        Ok(result.into())
    }

    pub(super) fn split(&self, vm: &mut Vm, subject: &str) -> Outcome<Value> {
        let mut parts = Vec::new();
        let mut start = 0;
        vm.spend(subject.len())?;
        for found in self.0.find_iter(subject) {
            let found = found.map_err(|_| gave_up(vm))?.range();
            vm.spend(0)?;
            // An empty match splits only between two characters.
            if !found.is_empty() || (start < found.start && found.end < subject.len()) {
                parts.push(part(
                    vm,
                    subject.get(start..found.start).unwrap_or_default(),
                )?);
                start = found.end;
            }
        }
        parts.push(part(vm, &subject[start..])?);
        Ok(Sequence::list(parts))
    }
}

/// A search that backtracks without end is an error, not a wrong "no match".
fn gave_up(vm: &mut Vm) -> Raise {
    let limit = vm.spend(HEAVY_WORK).err();
    limit.unwrap_or_else(|| faults::numbered(FaultKind::Overflow, codes::INTERNAL_LIMIT))
}

fn is_match(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let (Regex(regex), subject) = (this(arguments)?, text(&arguments[1])?);
    vm.spend(subject.len())?;
    regex
        .is_match(subject.as_str())
        .map(Value::Bool)
        .map_err(|_| gave_up(vm))
}

/// For each of up to `most` matches, an array of it and its groups.
fn matches(vm: &mut Vm, arguments: &[Value], most: usize) -> Outcome<Vec<Value>> {
    let (Regex(regex), subject) = (this(arguments)?, text(&arguments[1])?);
    let mut found = Vec::new();
    vm.spend(subject.len())?;
    for groups in regex.captures_iter(subject.as_str()).take(most) {
        let groups = groups.map_err(|_| gave_up(vm))?;
        vm.spend(groups.len())?;
        let texts = groups
            .iter()
            .map(|group| part(vm, group.map_or("", |it| it.as_str())));
        found.push(Value::list(texts.collect::<Outcome<_>>()?));
    }
    Ok(found)
}

/// Rewrites what Perl's patterns mean otherwise than Rust's: `\d` and `\w` are ASCII, any escaped
/// punctuation is itself, and a class has no set operations and no nested classes.
fn from_perl(pattern: &str) -> String {
    let mut rust = String::with_capacity(pattern.len());
    let mut characters = pattern.chars().peekable();
    let mut in_class = false;
    while let Some(character) = characters.next() {
        match (character, in_class) {
            ('\\', _) => {
                let escaped = characters.next();
                match escaped.and_then(ascii_class) {
                    Some(class) => rust.push_str(class),
                    None if matches!(escaped, Some('<' | '>')) => rust.extend(escaped),
                    None => rust.extend(Some('\\').into_iter().chain(escaped)),
                }
                let is_class = escaped.is_some_and(|it| "dDwWsS".contains(it));
                if in_class && is_class && characters.next_if_eq(&'-').is_some() {
                    rust.push_str("\\-");
                }
            }
            ('[', false) => {
                in_class = true;
                rust.push('[');
                rust.extend(characters.next_if_eq(&'^'));
                rust.extend(characters.next_if_eq(&']').map(|_| "\\]"));
            }
            ('[', true) if characters.peek() == Some(&':') => {
                rust.push('[');
                rust.extend(characters.by_ref().take_while(|it| *it != ']'));
                rust.push(']');
            }
            ('[' | '&' | '~' | ' ' | '#', true) => {
                rust.push_str(&format!("\\x{:02X}", u32::from(character)))
            }
            (']', true) => {
                in_class = false;
                rust.push(']');
            }
            _ => rust.push(character),
        }
    }
    rust
}

fn ascii_class(letter: char) -> Option<&'static str> {
    Some(match letter {
        'd' => "[0-9]",
        'D' => "[^0-9]",
        'w' => "[0-9A-Za-z_]",
        'W' => "[^0-9A-Za-z_]",
        _ => return None,
    })
}
