//! Classes of characters, and what a pattern does when it meets one.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

/// The most characters that a class is spelled out with.
const MAX_MEMBERS: usize = 128;

/// What a piece does where the next character is of some class.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Meeting {
    Fails,
    MayMatchNothing,
    MayTakeIt,
}

/// Whether these pieces are sure to fail where the next character is of the class.
pub(super) fn fails_before<'h>(parts: impl Iterator<Item = &'h Hir>, class: &ClassUnicode) -> bool {
    first_meeting(parts, class) == Meeting::Fails
}

fn first_meeting<'h>(parts: impl Iterator<Item = &'h Hir>, class: &ClassUnicode) -> Meeting {
    parts
        .map(|part| meeting(part, class))
        .find(|&outcome| outcome != Meeting::MayMatchNothing)
        .unwrap_or(Meeting::MayMatchNothing)
}

fn meeting(syntax: &Hir, class: &ClassUnicode) -> Meeting {
    let first = match syntax.kind() {
        HirKind::Look(Look::End) => return Meeting::Fails,
        HirKind::Empty | HirKind::Look(_) => return Meeting::MayMatchNothing,
        HirKind::Capture(group) => return meeting(&group.sub, class),
        HirKind::Concat(parts) => return first_meeting(parts.iter(), class),
        HirKind::Alternation(choices) => {
            let outcomes = choices.iter().map(|choice| meeting(choice, class));
            return outcomes.max().unwrap_or(Meeting::Fails);
        }
        HirKind::Repetition(repetition) if repetition.min == 0 => {
            // Not `max`: optimised, Rust 1.95 wrongly takes that bound to hold for every result.
            return match meeting(&repetition.sub, class) {
                Meeting::Fails => Meeting::MayMatchNothing,
                other => other,
            };
        }
        HirKind::Repetition(repetition) => return meeting(&repetition.sub, class),
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().next().map(only),
        HirKind::Class(_) => class_of(syntax),
    };
    let is_apart = first.is_some_and(|mut first| {
        first.intersect(class);
        first.ranges().is_empty()
    });
    if is_apart {
        Meeting::Fails
    } else {
        Meeting::MayTakeIt
    }
}

fn only(character: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(character, character)])
}

/// The characters that a piece matches, if it matches exactly one and names no group.
pub(super) fn class_of(syntax: &Hir) -> Option<ClassUnicode> {
    match syntax.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Capture(group) if group.name.is_none() => class_of(&group.sub),
        HirKind::Literal(literal) => str::from_utf8(&literal.0).ok()?.parse().ok().map(only),
        _ => None,
    }
}

pub(super) fn characters(class: &ClassUnicode) -> impl Iterator<Item = char> {
    class.iter().flat_map(|range| range.start()..=range.end())
}

pub(super) fn spelled(class: &ClassUnicode) -> Option<String> {
    let is_small = characters(class).nth(MAX_MEMBERS).is_none();
    is_small.then(|| characters(class).collect())
}
