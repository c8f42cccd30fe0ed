//! The statements that read and write.

use std::mem;

use rethrow_core::native::Native;
use rethrow_core::source::Span;
use rethrow_core::tree::{Expr, ExprKind};

use super::Lowerer;
use super::expression::{Typed, is_not_zero};
use super::statement::one_of;
use super::types::Ty;
use crate::ast::{self, Io, Place, PrintItem};
use crate::library::{console, fields, files};
use crate::semantics::printing;

/// How far apart the columns are that commas in `PRINT` go to.
const ZONE: usize = 14;

impl Lowerer<'_> {
    pub(super) fn io(&mut self, io: &Io, span: Span) -> Expr {
        let call = |native, arguments| Expr::native(native, arguments, span);
        match io {
            Io::Print(items) => self.print(items, span),
            Io::Input(prompt, targets) => {
                let line = self.input_line(prompt.as_ref(), span);
                self.input(line, targets, span)
            }
            Io::LineInput(prompt, target) => {
                let line = self.input_line(prompt.as_ref(), span);
                self.store_line(line, target, span)
            }
            Io::Open(path, mode, channel) => {
                let path = self.value_as(path, Ty::String);
                let mode = Expr::constant(*mode as i64, span);
                call(&files::OPEN, vec![path, mode, self.channel(channel)])
            }
            Io::Close(channel) => call(&files::CLOSE, vec![self.channel(channel)]),
            Io::Seek(channel, place) => call(
                &files::SEEK,
                vec![self.channel(channel), self.value_as(place, Ty::Integer)],
            ),
            Io::PrintFile(channel, items) => self.print_to_file(channel, items, span),
            Io::WriteFile(channel, items) => {
                let mut arguments = vec![self.channel(channel)];
                arguments.extend(items.iter().map(|item| self.value(item).expr));
                call(&files::WRITE_RECORD, arguments)
            }
            Io::InputFile(channel, target) => {
                let line = call(&files::READ_LINE, vec![self.channel(channel)]);
                self.store_field(call(&fields::FIRST_FIELD, vec![line]), target, span)
            }
            Io::LineInputFile(channel, target) => {
                let line = call(&files::READ_LINE, vec![self.channel(channel)]);
                self.store_line(line, target, span)
            }
        }
    }

    fn input_line(&mut self, prompt: Option<&ast::Expr>, span: Span) -> Expr {
        let prompt = prompt.map(|prompt| self.value(prompt).expr);
        Expr::native(&console::INPUT_LINE, Vec::from_iter(prompt), span)
    }

    fn channel(&mut self, channel: &ast::Expr) -> Expr {
        self.value_as(channel, Ty::Integer)
    }

    fn print(&mut self, items: &[PrintItem], span: Span) -> Expr {
        let mut values = Vec::new();
        // Known only while every item is a literal.
        let mut column = Some(0);
        for item in items {
            match item {
                PrintItem::Value(value) => {
                    column = column
                        .zip(literal_width(value))
                        .map(|(column, width)| column + width);
                    values.push(self.value(value).expr);
                }
                PrintItem::Comma(comma) => {
                    let padding = ZONE - column.unwrap_or(0) % ZONE;
                    column = column.map(|column| column + padding);
                    values.push(Expr::constant(" ".repeat(padding), *comma));
                }
                PrintItem::Semicolon => {}
            }
        }
        let last = match items.last() {
            Some(PrintItem::Semicolon) => &console::PRINT,
            _ => &console::PRINT_LINE,
        };
        let steps = write_in_turn(None, values, &console::PRINT, last, span);
        one_of(steps, span)
    }

    fn print_to_file(&mut self, channel: &ast::Expr, items: &[ast::Expr], span: Span) -> Expr {
        let mut steps = Vec::new();
        let mut channel = self.channel(channel);
        let values: Vec<Expr> = items.iter().map(|item| self.value(item).expr).collect();
        if !channel.is_constant() && !values.iter().all(is_inert) {
            channel = self.save(Typed::new(channel, Ty::Integer), &mut steps);
        }
        steps.extend(write_in_turn(
            Some(channel),
            values,
            &files::PRINT_FILE,
            &files::PRINT_FILE_LINE,
            span,
        ));
        one_of(steps, span)
    }

    fn input(&mut self, line: Expr, targets: &[Place], span: Span) -> Expr {
        if let [target] = targets {
            return self.store_field(line, target, span);
        }
        let mut steps = Vec::new();
        let count = Expr::constant(targets.len() as i64, span);
        let fields = Expr::native(&fields::SPLIT_FIELDS, vec![line, count], span);
        let fields = self.save(Typed::new(fields, Ty::Any), &mut steps);
        for (index, target) in (0_i64..).zip(targets) {
            let field = Expr::index(fields.clone(), Expr::constant(index, span), span);
            steps.push(self.store_field(field, target, span));
        }
        Expr::statements(steps, span)
    }

    fn store_field(&mut self, field: Expr, target: &Place, span: Span) -> Expr {
        let target = self.target(target);
        let parse = |native, field| Expr::native(native, vec![field], target.expr.span);
        let value = match target.ty {
            Ty::String | Ty::Any => field,
            Ty::Integer => parse(&fields::TO_INTEGER, field),
            Ty::Double => parse(&fields::TO_DOUBLE, field),
            Ty::Boolean => is_not_zero(parse(&fields::TO_INTEGER, field)),
        };
        Expr::assign(target.expr, value, span)
    }

    fn store_line(&mut self, line: Expr, target: &Place, span: Span) -> Expr {
        let target = self.target(target);
        let line = self.convert(Typed::new(line, Ty::String), target.ty);
        Expr::assign(target.expr, line, span)
    }
}

/// Each value is written before the next is evaluated. They share a call where nothing could tell.
fn write_in_turn(
    channel: Option<Expr>,
    values: Vec<Expr>,
    partial: &'static Native,
    last: &'static Native,
    span: Span,
) -> Vec<Expr> {
    let write = |native, values: Vec<Expr>| {
        let arguments = channel.iter().cloned().chain(values);
        Expr::native(native, arguments.collect(), span)
    };
    let (mut steps, mut waiting) = (Vec::new(), Vec::new());
    for value in values {
        if !waiting.is_empty() && !is_inert(&value) {
            steps.push(write(partial, mem::take(&mut waiting)));
        }
        waiting.push(value);
    }
    steps.push(write(last, waiting));
    steps
}

/// Whether evaluating it can neither trap nor do anything.
fn is_inert(value: &Expr) -> bool {
    matches!(value.kind, ExprKind::Constant(_) | ExprKind::Variable(_))
}

fn literal_width(item: &ast::Expr) -> Option<usize> {
    Some(match &item.kind {
        ast::ExprKind::String(text) => text.chars().count(),
        ast::ExprKind::Integer(number) => number.to_string().len(),
        ast::ExprKind::Double(number) => printing::double(*number).len(),
        ast::ExprKind::Boolean(truth) => printing::of_boolean(*truth).to_string().len(),
        _ => return None,
    })
}
