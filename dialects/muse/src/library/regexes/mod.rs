//! Regexes, and the captures and matches that they find.

mod literal;
pub(super) mod search;

use std::borrow::Cow;
use std::cell::OnceCell;

use regex::RegexBuilder;
use rethrow_core::exception::{FaultKind, Outcome, fault};
use rethrow_core::native::Native;
use rethrow_core::value::{Object, Str, Value};
use rethrow_core::vm::Vm;

use super::arguments::exactly;
use super::collections;
use crate::semantics::faults::no_member;
use crate::semantics::text;
use search::{Finding, Query};

/// `regex(literal)`: the literal's value, or a fault if it is invalid.
pub(crate) static REGEX: Native = Native::new("regex", evaluate);
/// `regex_search(subject, literal)`: false, or the match of each named group.
pub(crate) static SEARCH: Native = Native::new("regex_search", search);

/// What the limits are charged for compiling a regex: enough to make them look at the clock.
const COMPILING_COST: usize = 1 << 15;
const INVALID: &str = "regex parse error";

pub(crate) struct Regex {
    pub pattern: Str,
    /// Roughly how many states its automaton has.
    states: usize,
    builder: RegexBuilder,
    reading: Reading,
    compiled: OnceCell<Result<regex::Regex, String>>,
}

/// What it takes to read a regex's structure.
struct Reading {
    pub source: String,
    pub parser: regex_syntax::ParserBuilder,
    pub group_names: Vec<String>,
}

pub(crate) struct Captures {
    regex: Value,
    /// A match or nil for each group.
    pub groups: Vec<Value>,
}

pub(crate) struct Match {
    pub content: Str,
    start: usize,
}

impl Regex {
    fn new(pattern: &str, states: usize, builder: RegexBuilder, reading: Reading) -> Self {
        Self {
            pattern: pattern.into(),
            states,
            builder,
            reading,
            compiled: OnceCell::new(),
        }
    }

    /// `None` if it is invalid.
    pub(crate) fn syntax(&self) -> Option<regex_syntax::hir::Hir> {
        self.reading.parser.build().parse(&self.reading.source).ok()
    }

    pub(crate) fn group_names(&self) -> &[String] {
        &self.reading.group_names
    }

    fn compiled(&self, vm: &mut Vm) -> Outcome<&regex::Regex> {
        if self.compiled.get().is_none() {
            vm.spend(COMPILING_COST)?;
        }
        let compile = || {
            self.builder.build().map_err(|error| match error {
                regex::Error::Syntax(message) => message,
                other => format!("{INVALID}: {other}"),
            })
        };
        let compiled = self.compiled.get_or_init(compile).as_ref();
        compiled.map_err(|message| fault(FaultKind::Syntax, message.clone()))
    }
}

impl Captures {
    /// A group by its position or its name.
    pub(crate) fn group(&self, key: &Value) -> Outcome<Value> {
        let (Value::Str(name) | Value::Symbol(name)) = key else {
            let group = self.groups.get(collections::index(key)?);
            return group.cloned().ok_or_else(|| FaultKind::Bounds.into());
        };
        Ok(self
            .position_of(name)
            .map_or(Value::Nil, |at| self.groups[at].clone()))
    }

    fn position_of(&self, name: &str) -> Option<usize> {
        let regex: &Regex = self.regex.as_object()?;
        let mut names = regex.compiled.get()?.as_ref().ok()?.capture_names();
        names.position(|known| known == Some(name))
    }
}

impl Object for Regex {
    fn type_name(&self) -> &str {
        "regex"
    }

    fn key(&self) -> Option<&str> {
        Some(&self.pattern)
    }
}

impl Object for Captures {
    fn type_name(&self) -> &str {
        "captures"
    }
}

impl Object for Match {
    fn type_name(&self) -> &str {
        "match"
    }
}

pub(super) fn captures(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let regex = receiver::<Regex>(arguments, "captures")?;
    let [_, subject] = exactly(arguments)?;
    let groups = groups(vm, regex, &subject_text(subject)?)?;
    if groups.is_empty() {
        return Ok(Value::Nil);
    }
    let regex = arguments[0].clone();
    Ok(Value::object(Captures { regex, groups }))
}

pub(super) fn total_captures(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let regex = sole_receiver::<Regex>(arguments, "total_captures")?.compiled(vm)?;
    Ok(Value::Unsigned(regex.captures_len() as u64))
}

pub(super) fn total_static_captures(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let regex = sole_receiver::<Regex>(arguments, "total_static_captures")?.compiled(vm)?;
    Ok(regex
        .static_captures_len()
        .map_or(Value::Nil, |count| Value::Unsigned(count as u64)))
}

pub(super) fn content(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let found: &Match = sole_receiver(arguments, "content")?;
    Ok(found.content.clone().into())
}

pub(super) fn start(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let found: &Match = sole_receiver(arguments, "start")?;
    Ok(Value::Unsigned(found.start as u64))
}

fn evaluate(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    sole_receiver::<Regex>(arguments, "regex")?.compiled(vm)?;
    Ok(arguments[0].take())
}

fn search(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let [subject, regex] = exactly(arguments)?;
    let regex: &Regex = regex.as_object().ok_or(FaultKind::TypeMismatch)?;
    let names = regex.compiled(vm)?.capture_names();
    let subject = subject_text(subject)?;
    if names.clone().all(|name| name.is_none()) {
        let mut is_found = false;
        Query::Whether.run(vm, regex, &subject, |_, _| {
            is_found = true;
            Ok(())
        })?;
        return Ok(is_found.into());
    }
    let groups = groups(vm, regex, &subject)?;
    if groups.is_empty() {
        return Ok(false.into());
    }
    let named = groups
        .into_iter()
        .zip(names)
        .filter_map(|(group, name)| name.and(Some(group)));
    Ok(Value::list(named.collect()))
}

fn subject_text(subject: &Value) -> Outcome<Cow<'_, str>> {
    text::of(subject).ok_or_else(|| FaultKind::TypeMismatch.into())
}

/// A match or nil for each group of the first match. Without a match there are none.
fn groups(vm: &mut Vm, regex: &Regex, subject: &str) -> Outcome<Vec<Value>> {
    let mut groups = Vec::new();
    Query::Groups.run(vm, regex, subject, |vm, finding| {
        groups.push(group_value(vm, subject, finding)?);
        Ok(())
    })?;
    Ok(groups)
}

fn group_value(vm: &mut Vm, subject: &str, finding: Finding) -> Outcome<Value> {
    let Some(range) = finding else {
        return Ok(Value::Nil);
    };
    vm.reserve(range.len())?;
    let start = range.start;
    Ok(Value::object(Match {
        content: subject[range].into(),
        start,
    }))
}

fn receiver<'a, T: Object>(arguments: &'a [Value], method: &str) -> Outcome<&'a T> {
    arguments[0]
        .as_object()
        .ok_or_else(|| no_member(&arguments[0], method))
}

/// The receiver of a method that takes no arguments.
fn sole_receiver<'a, T: Object>(arguments: &'a [Value], method: &str) -> Outcome<&'a T> {
    let receiver = receiver(arguments, method)?;
    let [_] = exactly(arguments)?;
    Ok(receiver)
}
