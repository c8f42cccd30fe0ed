//! The first pass: gives each name its meaning, and notes what is stored in each variable.

use std::rc::Rc;

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::{Sources, Span};
use rethrow_core::stack;
use rethrow_core::syntax::Errors;

use super::builtins;
use super::lookup::{Declarer, Scopes};
use super::symbols::{Basis, Bindings, Home, Meaning, Names, Shape, Signature, Symbol, SymbolId};
use super::types::Ty;
use crate::ast::{
    Block, Declaration, Expr, ExprKind, Header, Io, Name, Place, PrintItem, Procedure, Stmt,
    StmtKind,
};

struct Resolver<'a, 's> {
    scopes: Scopes<'a, 's>,
    host_functions: &'s [String],
    /// That of the FUNCTION being read.
    result: Option<SymbolId>,
}

/// `globals` are those that exist already.
pub(super) fn resolve<'a>(
    main: &'a Block,
    procedures: &'a [(Rc<Procedure>, Span)],
    globals: &[Symbol],
    host_functions: &[String],
    sources: &Sources,
) -> (Names<'a>, Errors) {
    let mut names = Names::default();
    for global in globals {
        let id = names.add(global.clone());
        names.globals.insert(Rc::clone(&global.name.key), id);
    }
    let scopes = Scopes {
        names,
        errors: Errors::default(),
        sources,
        open: Vec::new(),
        implicit: None,
    };
    let mut resolver = Resolver {
        scopes,
        host_functions,
        result: None,
    };
    for (procedure, span) in procedures {
        resolver.register(procedure, *span);
    }
    resolver.scopes.hoist(main);
    resolver.statements(main);
    for index in 0..procedures.len() {
        resolver.procedure(index);
    }
    (resolver.scopes.names, resolver.scopes.errors)
}

impl<'a> Resolver<'a, '_> {
    fn register(&mut self, procedure: &'a Procedure, span: Span) {
        let Scopes {
            names,
            errors,
            sources,
            ..
        } = &mut self.scopes;
        let name = &procedure.header.name;
        let index = names.procedures.len();
        if let Some(first) = names.procedure_by_stem.insert(name.stem(), index) {
            let first = names.procedures[first].procedure.header.name.span;
            let spelling = sources.slice(name.span);
            let message = format!("there are two procedures named `{spelling}`");
            let error =
                Diagnostic::error(name.span, message).with_related(first, "this is the other");
            errors.push(error);
        }
        errors.extend(check_result_type(procedure));
        let result = procedure
            .is_function
            .then(|| names.add(result_symbol(&procedure.header)));
        let parameters = Vec::new();
        names.procedures.push(Signature {
            procedure,
            span,
            parameters,
            result,
        });
    }

    fn procedure(&mut self, index: usize) {
        let Signature {
            procedure, result, ..
        } = self.scopes.names.procedures[index];
        let own_name = result.map(|result| (Rc::clone(&procedure.header.name.key), result));
        self.result = result;
        self.scopes.implicit = Some(own_name.into_iter().collect());
        self.scopes.open = vec![Bindings::default()];
        for parameter in &procedure.header.parameters {
            let ty = Ty::declared(&parameter.name, parameter.type_name.as_ref());
            let basis = Basis::Fixed(ty.unwrap_or(Ty::Integer));
            let shape = if parameter.is_array {
                Shape::Array(None)
            } else {
                Shape::Scalar
            };
            let id = self
                .scopes
                .bind(Symbol::declared(&parameter.name, Home::Local, shape, basis));
            self.scopes.names.procedures[index].parameters.push(id);
        }
        self.scopes.hoist(&procedure.body);
        self.scopes.settle_counters(&procedure.body);
        self.statements(&procedure.body);
    }

    fn block(&mut self, block: &'a Block) {
        self.scopes.open.push(Bindings::default());
        stack::grow(|| self.statements(block));
        self.scopes.open.pop();
    }

    fn statements(&mut self, block: &'a Block) {
        for statement in block {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &'a Stmt) {
        match &statement.kind {
            StmtKind::Assign(target, value) => {
                self.expression(value);
                if let Some(id) = self.target(target, Basis::FirstValue) {
                    self.scopes.names.values[id].push(value);
                }
            }
            StmtKind::Swap(first, second) => {
                self.target(first, Basis::Open);
                self.target(second, Basis::Open);
            }
            StmtKind::Dim(declarations) => {
                for declaration in declarations {
                    self.declaration(declaration, Declarer::Dim);
                }
            }
            StmtKind::Const(declaration) => self.declaration(declaration, Declarer::Const),
            StmtKind::Static(declaration) => self.declaration(declaration, Declarer::Static),
            StmtKind::Redim(name, bound) => {
                self.scopes.mention(name);
                self.expression(bound);
            }
            StmtKind::Return(Some(value)) => {
                self.expression(value);
                if let Some(result) = self.result {
                    self.scopes.names.values[result].push(value);
                }
            }
            StmtKind::Call(call) => {
                let meaning = self.callable(&call.name);
                self.scopes.mean(&call.name, meaning);
                self.expressions(call.arguments.iter().flatten());
            }
            StmtKind::Error(value) | StmtKind::Randomize(value) | StmtKind::Show(value) => {
                self.expression(value)
            }
            StmtKind::Io(io) => self.io(io),
            other => self.compound(other),
        }
    }

    fn compound(&mut self, statement: &'a StmtKind) {
        match statement {
            StmtKind::If(branches, otherwise) => {
                for branch in branches {
                    self.expression(&branch.condition);
                    self.block(&branch.body);
                }
                otherwise.iter().for_each(|block| self.block(block));
            }
            StmtKind::While(condition, body) => {
                self.expression(condition);
                self.block(body);
            }
            StmtKind::Do(before, body, after) => {
                self.expressions(before.iter().map(|test| test.condition()));
                self.block(body);
                self.expressions(after.iter().map(|test| test.condition()));
            }
            StmtKind::For(counted) => {
                self.expressions([&counted.start, &counted.limit]);
                self.expressions(&counted.step);
                self.store(&counted.counter, Basis::Widens);
                self.block(&counted.body);
            }
            StmtKind::Select(select) => {
                self.expression(&select.selector);
                select.arms.iter().for_each(|arm| self.block(&arm.body));
            }
            _ => {}
        }
    }

    fn io(&mut self, io: &'a Io) {
        let whole_line = Basis::Fixed(Ty::String);
        match io {
            Io::Print(items) => self.expressions(items.iter().filter_map(|item| match item {
                PrintItem::Value(value) => Some(value),
                _ => None,
            })),
            Io::Input(_, targets) => {
                for target in targets {
                    self.target(target, Basis::Widens);
                }
            }
            Io::LineInput(_, target) => {
                self.target(target, whole_line);
            }
            Io::Open(first, _, second) | Io::Seek(first, second) => {
                self.expressions([first, second])
            }
            Io::Close(channel) => self.expression(channel),
            Io::PrintFile(channel, items) | Io::WriteFile(channel, items) => {
                self.expression(channel);
                self.expressions(items);
            }
            Io::InputFile(channel, target) => {
                self.expression(channel);
                self.target(target, Basis::Widens);
            }
            Io::LineInputFile(channel, target) => {
                self.expression(channel);
                self.target(target, whole_line);
            }
        }
    }

    fn declaration(&mut self, declaration: &'a Declaration, declarer: Declarer) {
        self.expressions(declaration.bounds.iter().chain(&declaration.value));
        let id = self.scopes.declare(declaration, declarer);
        self.scopes.names.values[id].extend(&declaration.value);
    }

    /// Gives the target's symbol, unless it is an element.
    fn target(&mut self, target: &'a Place, basis: Basis) -> Option<SymbolId> {
        let Some(subscripts) = &target.arguments else {
            return Some(self.store(&target.name, basis));
        };
        let meaning = self.array(&target.name).unwrap_or(Meaning::Unknown);
        self.scopes.mean(&target.name, meaning);
        self.expressions(subscripts);
        None
    }

    /// The first store into a variable that has no type settles where its type comes from.
    fn store(&mut self, name: &Name, basis: Basis) -> SymbolId {
        let id = self.scopes.mention(name);
        let symbol = &mut self.scopes.names.symbols[id];
        symbol.is_defined = true;
        if symbol.basis == Basis::Open {
            symbol.basis = basis;
        }
        id
    }

    fn expressions(&mut self, expressions: impl IntoIterator<Item = &'a Expr>) {
        for expression in expressions {
            self.expression(expression);
        }
    }

    fn expression(&mut self, expression: &'a Expr) {
        stack::grow(|| match &expression.kind {
            ExprKind::Place(place) => self.place(place),
            ExprKind::Channel(operand) | ExprKind::Unary(_, operand) => self.expression(operand),
            ExprKind::Binary(_, left, right) => self.expressions([&**left, &**right]),
            _ => {}
        });
    }

    fn place(&mut self, place: &'a Place) {
        let name = &place.name;
        let Some(arguments) = &place.arguments else {
            self.scopes.mention(name);
            return;
        };
        let meaning = match builtins::find(&name.key) {
            Some(builtin) if !builtin.yields_to_script() => Meaning::Builtin(builtin),
            _ => self.array(name).unwrap_or_else(|| self.callable(name)),
        };
        self.scopes.mean(name, meaning);
        self.expressions(arguments);
    }

    fn array(&self, name: &Name) -> Option<Meaning> {
        let id = self
            .scopes
            .find(name)
            .filter(|id| self.scopes.names.is_array(*id))?;
        Some(Meaning::Symbol(id))
    }

    fn callable(&self, name: &Name) -> Meaning {
        let procedure = self.scopes.names.procedure_by_stem.get(name.stem());
        let is_named = |host: &String| {
            host.eq_ignore_ascii_case(&name.key) || host.eq_ignore_ascii_case(name.stem())
        };
        if let Some(index) = procedure {
            return Meaning::Procedure(*index);
        }
        if let Some(index) = self.host_functions.iter().position(is_named) {
            return Meaning::Host(index);
        }
        builtins::find(&name.key).map_or(Meaning::Unknown, Meaning::Builtin)
    }
}

fn result_symbol(header: &Header) -> Symbol {
    let declared = Ty::declared(&header.name, header.type_name.as_ref());
    Symbol {
        basis: declared.map_or(Basis::Results, Basis::Fixed),
        ..Symbol::implicit(&header.name, Home::Local)
    }
}

fn check_result_type(procedure: &Procedure) -> Option<Diagnostic> {
    let Header {
        name, type_name, ..
    } = &procedure.header;
    let type_name = type_name.as_ref()?;
    if !procedure.is_function {
        let error = Diagnostic::error(type_name.span, "a SUB has no result, so it has no type");
        return Some(error.with_help("make it a FUNCTION"));
    }
    let (suffix, declared) = (Ty::of_suffix(name)?, Ty::declared(name, Some(type_name))?);
    let message = format!("the suffix says that the result is {suffix}, but `AS` says {declared}");
    (suffix != declared).then(|| Diagnostic::error(type_name.span, message))
}
