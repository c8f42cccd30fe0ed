//! The root module and `mod`. The body of each becomes a function.

use rethrow_core::diagnostic::Diagnostic;
use rethrow_core::source::Span;
use rethrow_core::tree::{
    Callee, Export, Expr, ExprKind, Function, FunctionId, FunctionKind, Reach, Var,
};
use rethrow_core::value::Str;

use super::statement::block_of;
use super::survey::Survey;
use super::{Audience, Lowerer, Use};
use crate::ast::{self, Name};
use crate::library::{ModuleId, ModulePlan, Place, PlannedMember, ROOT, modules};

pub(super) struct ModuleState {
    pub survey: Survey,
    /// Its body may run many times, so its names live in each module that it makes, not in globals.
    pub is_repeated: bool,
    /// Some code may hold the module as a value, and ask it for any name.
    pub is_exposed: bool,
    /// Its code calls a value, which may be a symbol that spells one of its names.
    pub calls_values: bool,
    /// The index of the item that is being lowered.
    pub item: usize,
    /// No function of this item can be called before the item of this index starts.
    pub first_caller: usize,
    /// The `fn` items that stored nothing, each with where in the lowered body it would have.
    pub unstored: Vec<(usize, Str, FunctionId)>,
}

impl<'s> Lowerer<'s> {
    pub(super) fn root_module(&mut self, body: &'s ast::Block<'s>, span: Span) {
        self.catalog.is_entry = self.audience == Audience::LaterEntries;
        self.program.main = self.reserve_function(ROOT);
        self.open_module(ModulePlan::new("$", ModuleId::ROOT, None), body, false);
        self.modules[ROOT].is_exposed = self.audience != Audience::Nobody;
        let header = Function::new("main", FunctionKind::TopLevel, span);
        self.define_function(self.program.main, header, |this| {
            let items = this.module_items(body, Use::Value);
            let items = this.store_needed_functions(items);
            block_of(items, body.value.is_some(), None, span)
        });
        self.close_module(ROOT);
        self.export_root_names();
    }

    /// Pushes the steps that run a `mod` body, and gives the module.
    pub(super) fn module(
        &mut self,
        is_public: bool,
        name: Name,
        body: &'s ast::Block<'s>,
        span: Span,
        steps: &mut Vec<Expr>,
    ) -> Expr {
        if is_public && !self.scope.is_module_body() {
            let error = Diagnostic::error(name.span, "a module in a function cannot be `pub`");
            self.errors
                .push(error.with_help("remove `pub`, or move the module out of the function"));
        }
        let parent = self.scope.module;
        let is_in_loop = self.scope.exits.iter().any(|exit| exit.is_loop);
        let is_repeated =
            is_in_loop || !self.scope.is_module_body() || self.modules[parent].is_repeated;
        let parent_value = self.module_value(span);
        self.modules[ROOT].is_exposed = true;

        let plan = ModulePlan::new(name.text, ModuleId::at(span.start), Some(parent));
        let index = self.open_module(plan, body, is_repeated);
        let id = self.reserve_function(index);
        let header = Function::new(name.text, FunctionKind::TopLevel, span);
        self.define_function(id, header, |this| {
            if is_repeated {
                let local = this.scope.local("", name.span);
                this.scope.function.add_parameter(local, name.span);
                this.scope.module_local = Some(local);
            }
            Expr::statements(this.module_items(body, Use::Effect), span)
        });
        self.close_module(index);

        if !is_repeated {
            steps.push(Expr::call(Callee::Function(id), Vec::new(), span));
            return self.single_module(index, span);
        }
        let arguments = vec![Expr::constant(index as i64, span), parent_value];
        let made = Expr::native(&modules::NEW_MODULE, arguments, span);
        let module = self.scope.function.hold(made, steps);
        steps.push(Expr::call(Callee::Function(id), vec![module.clone()], span));
        module
    }

    /// The module that the current code is written in.
    pub(super) fn module_value(&mut self, span: Span) -> Expr {
        match self.scope.module_local {
            Some(local) => Expr::local(local, span),
            None => self.single_module(self.scope.module, span),
        }
    }

    /// A module whose body runs once.
    pub(super) fn single_module(&mut self, index: usize, span: Span) -> Expr {
        self.modules[index].is_exposed = true;
        let index = Expr::constant(index as i64, span);
        Expr::native(&modules::MODULE, vec![index], span)
    }

    fn open_module(
        &mut self,
        plan: ModulePlan,
        body: &'s ast::Block<'s>,
        is_repeated: bool,
    ) -> usize {
        let index = self.modules.len();
        let mut survey = Survey::of(body);
        let is_open_ended = index == ROOT && self.audience == Audience::LaterEntries;
        for member in survey.members.values_mut() {
            if is_repeated || is_open_ended {
                (member.attributes, member.function) = (None, None);
            } else if let Some(start) = member.function {
                let id = self.reserve_function(index);
                self.reserved.insert(start, id);
            }
        }
        self.catalog.modules.push(plan);
        self.modules.push(ModuleState {
            survey,
            is_repeated,
            is_exposed: true,
            calls_values: false,
            item: 0,
            first_caller: 0,
            unstored: Vec::new(),
        });
        index
    }

    fn module_items(&mut self, body: &'s ast::Block<'s>, usage: Use) -> Vec<Expr> {
        let index = self.scope.module;
        let items: Vec<_> = body.expressions().collect();
        let mut lowered = Vec::with_capacity(items.len());
        for (position, item) in items.iter().enumerate() {
            let module = &mut self.modules[index];
            module.item = position;
            if module.first_caller <= position {
                let rest = items[position..].iter();
                let quiet = rest.take_while(|item| module.survey.is_quiet(item, index == ROOT));
                module.first_caller = position + quiet.count();
            }
            let usage = if position < body.items.len() {
                Use::Effect
            } else {
                usage
            };
            self.item(item, usage, &mut lowered);
        }
        lowered
    }

    /// Gives a variable after all to each root function that something looks up by name.
    fn store_needed_functions(&mut self, items: Vec<Expr>) -> Vec<Expr> {
        let mut unstored = std::mem::take(&mut self.modules[ROOT].unstored)
            .into_iter()
            .peekable();
        let mut body = Vec::with_capacity(items.len());
        let mut items = items.into_iter();
        for position in 0..=items.len() {
            while let Some((_, name, id)) = unstored.next_if(|(at, ..)| *at == position) {
                let root = &self.modules[ROOT];
                let member = &root.survey.members[&name];
                let may_be_spelled = root.calls_values && self.may_spell(&name);
                if root.is_exposed || may_be_spelled || member.global.is_some() {
                    let span = member.span;
                    let target = Expr::variable(Var::Global(self.global(&name, span)), span);
                    let function = Expr::new(ExprKind::Function(id), span);
                    body.push(Expr::assign(target, function, span));
                }
            }
            body.extend(items.next());
        }
        body
    }

    /// Whether a symbol of this name could arise: written out, or joined from one that is.
    fn may_spell(&self, name: &str) -> bool {
        /// With more symbols than this, it is quicker to suppose so.
        const MOST_SEARCHED: usize = 256;
        self.symbols.len() > MOST_SEARCHED || self.symbols.iter().any(|part| name.contains(part))
    }

    /// Tells the library where the module's names live.
    fn close_module(&mut self, index: usize) {
        let module = &self.modules[index];
        let reach = match self.audience {
            Audience::LaterEntries if index == ROOT => Reach::Session,
            _ if module.is_exposed || module.calls_values => Reach::Library,
            _ => Reach::Private,
        };
        for (name, member) in &module.survey.members {
            let place = match (member.global, member.function) {
                (Some(global), _) => {
                    self.program.global_mut(global).reach = reach;
                    Place::Global(global)
                }
                (None, Some(start)) => Place::Function(self.reserved[&start]),
                (None, None) => Place::Module,
            };
            self.catalog.modules[index].members.push(PlannedMember {
                name: name.clone(),
                place,
                attributes: member.attributes.unwrap_or_default(),
                is_declared: member.declarations > 0,
            });
        }
    }

    fn export_root_names(&mut self) {
        for (name, member) in &self.modules[ROOT].survey.members {
            let export = match (member.function, member.global) {
                (Some(start), _) => Export::Function(self.reserved[&start]),
                (None, Some(global))
                    if member.declarations > 0 && self.audience != Audience::Nobody =>
                {
                    Export::Global(global)
                }
                _ => continue,
            };
            self.program.exports.push((name.clone(), export));
        }
    }
}
