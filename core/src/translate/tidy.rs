//! Translation of a script to its own dialect: the same text, laid out afresh.

use crate::source::{SourceFile, Span};
use crate::tree::{Expr, ExprKind, Program};
use crate::value::Value;

/// Makes each level of indentation one `unit`, and trims the ends of lines.
/// No line moves, since a script can see line numbers.
pub fn tidy(tree: &Program, file: &SourceFile, unit: &str) -> String {
    let mut literals = text_literals(tree, file);
    literals.sort_by_key(|span| std::cmp::Reverse(span.start));
    // It is asked about places in their order, so each literal is looked at once.
    let mut quoted_until = 0;
    let mut is_quoted = |offset: usize| {
        let offset = file.base + offset as u32;
        while let Some(span) = literals.pop_if(|span| span.start < offset) {
            quoted_until = span.end.max(quoted_until);
        }
        offset < quoted_until
    };
    let mut text = String::new();
    let mut widths = vec![0];
    let mut start = 0;
    for line in file.text.lines() {
        let end = start + line.len();
        let starts_quoted = is_quoted(start);
        let kept = if is_quoted(end) {
            line
        } else {
            line.trim_end()
        };
        let content = kept.trim_start();
        if starts_quoted || content.is_empty() {
            text.push_str(kept);
        } else {
            let margin = &kept[..kept.len() - content.len()];
            let width: usize = margin
                .chars()
                .map(|blank| if blank == '\t' { 4 } else { 1 })
                .sum();
            widths.retain(|&outer| outer < width);
            text.push_str(&unit.repeat(widths.len()));
            text.push_str(content);
            widths.push(width);
        }
        text.push('\n');
        start = end + 1;
    }
    text.truncate(text.trim_end().len());
    text + "\n"
}

fn text_literals(tree: &Program, file: &SourceFile) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut note = |expr: &Expr| {
        let is_text = match &expr.kind {
            ExprKind::Constant(value) => matches!(value, Value::Str(_) | Value::Object(_)),
            kind => matches!(kind, ExprKind::Interpolate(_)),
        };
        if is_text && file.whole().contains(expr.span.start) {
            spans.push(expr.span);
        }
    };
    for root in tree.functions.iter().flat_map(|function| function.roots()) {
        root.walk(&mut note);
    }
    spans
}
