//! Which function each comment of the script goes with.

use std::collections::VecDeque;

use foldhash::HashMap;

use crate::source::{Offset, Sources, Span};
use crate::translate::portable::{FunctionId, Program, Role};
use crate::tree::{self, Comment};

pub(super) type Comments<'a> = HashMap<FunctionId, VecDeque<&'a Comment>>;

/// A comment goes with the innermost function around it. A run of them that ends just above a
/// function goes with that, unless it heads the file.
pub(super) fn by_function<'a>(
    program: &Program,
    tree: &'a tree::Program,
    sources: &Sources,
) -> Comments<'a> {
    let mut functions: Vec<(FunctionId, Span)> = Vec::new();
    for (index, function) in program.functions.iter().enumerate().skip(1) {
        if function.role == Role::Script {
            functions.push((FunctionId(index), function.span));
        }
    }
    let mut heads: HashMap<usize, FunctionId> = functions
        .iter()
        .map(|&(id, span)| (sources.line(span.start), id))
        .collect();
    let mut sorted: Vec<&Comment> = tree.comments.iter().collect();
    sorted.sort_by_key(|comment| comment.span.start);

    let mut comments = Comments::default();
    for (comment, around) in sorted.iter().zip(innermost(functions, &sorted)).rev() {
        let first = sources.line(comment.span.start);
        let below = heads.get(&line_after(sources, comment.span)).copied();
        let headed = below.filter(|_| first > 1 && starts_line(sources, comment.span.start));
        if let Some(id) = headed {
            heads.entry(first).or_insert(id);
        }
        comments
            .entry(headed.unwrap_or(around))
            .or_default()
            .push_front(comment);
    }
    comments
}

/// The function that each of the comments, which are in order, is in.
fn innermost(mut functions: Vec<(FunctionId, Span)>, comments: &[&Comment]) -> Vec<FunctionId> {
    functions.sort_by_key(|(_, span)| span.start);
    let mut later = functions.into_iter().peekable();
    let mut open = Vec::new();
    let mut owners = Vec::new();
    for offset in comments.iter().map(|comment| comment.span.start) {
        while let Some(begun) = later.next_if(|(_, span)| span.start <= offset) {
            open.push(begun);
        }
        while open.pop_if(|(_, span)| span.end <= offset).is_some() {}
        owners.push(open.last().map_or(Program::MAIN, |&(id, _)| id));
    }
    owners
}

pub(super) fn line_after(sources: &Sources, comment: Span) -> usize {
    sources.line(comment.end.saturating_sub(1)) + 1
}

/// Whether only blanks come before this place on its line.
pub(super) fn starts_line(sources: &Sources, offset: Offset) -> bool {
    let file = sources.file(offset);
    let before = &file.text[..file.range(Span::new(offset, offset)).start];
    let rest = before.trim_end_matches(|c: char| c != '\n' && c.is_whitespace());
    rest.is_empty() || rest.ends_with('\n')
}
