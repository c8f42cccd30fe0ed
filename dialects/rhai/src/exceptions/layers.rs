//! An exception as Rhai sees it: a cause, wrapped once for each call or import that it has left.

use rethrow_core::bytecode::Site;
use rethrow_core::exception::{Cause, Exception, Frame, LibraryFrame};
use rethrow_core::source::{Offset, Sources};
use rethrow_core::tree::FunctionKind;
use rethrow_core::value::Str;
use rethrow_core::vm::Vm;

use super::messages::Description;
use super::neutral;
use crate::library::{Catalog, source_of};
use crate::semantics::{Blame, Error, Passage, Pointer};

pub(super) struct Layers {
    cause: Error,
    cause_position: Option<Offset>,
    /// Innermost first.
    wrappers: Vec<Wrapper>,
    /// The source of the code that the exception has reached.
    pub source: Str,
}

struct Wrapper {
    kind: WrapperKind,
    name: Str,
    source: Str,
    position: Option<Offset>,
}

#[derive(PartialEq, Eq)]
enum WrapperKind {
    Function,
    Closure,
    Module,
}

impl Layers {
    pub(super) fn of(vm: &Vm, exception: &Exception) -> Self {
        let reached = vm.frames_to_handler(exception);
        let (cause, cause_position) = cause(vm, exception, reached.first());
        let mut layers = Self {
            cause,
            cause_position,
            wrappers: Vec::new(),
            source: Str::default(),
        };
        let mut callee = None;
        for frame in &reached {
            let position = Some(frame.site().focus);
            layers
                .wrappers
                .extend(callee.and_then(|callee| Wrapper::call(vm, callee, position)));
            layers.source = source_of(vm, &frame.routine);
            for library in &frame.library_frames {
                layers
                    .wrappers
                    .push(Wrapper::library(library, &layers.source, position));
            }
            if !frame.rethrows.is_empty() {
                let outermost = layers.wrappers.last_mut().map(|it| &mut it.position);
                *outermost.unwrap_or(&mut layers.cause_position) = Some(frame.latest_site().focus);
            }
            callee = Some(frame);
        }
        layers
    }

    /// That of the outermost layer.
    pub(super) fn position(&self) -> Option<Offset> {
        self.wrappers
            .last()
            .map_or(self.cause_position, |it| it.position)
    }

    pub(super) fn describe(&self, sources: &Sources) -> Description {
        let Some(outermost) = self.wrappers.last() else {
            return self.cause.describe();
        };
        let mut message = self.cause.message();
        let mut position = self.cause_position;
        for wrapper in &self.wrappers {
            message += &wrapper.text_after(&place(sources, position));
            position = wrapper.position;
        }
        let name = outermost.name.clone().into();
        let (kind, extras) = match outermost.kind {
            WrapperKind::Module => ("ErrorInModule", vec![("module", name)]),
            _ => {
                let source = outermost.source.clone().into();
                (
                    "ErrorInFunctionCall",
                    vec![("function", name), ("source", source)],
                )
            }
        };
        Description {
            kind,
            message,
            extras,
        }
    }
}

impl Wrapper {
    /// The top level of evaluated text or of a module has only its library function's layer.
    fn call(vm: &Vm, callee: &Frame, position: Option<Offset>) -> Option<Self> {
        let routine = &callee.routine;
        let (kind, name) = match routine.kind {
            FunctionKind::Named => (WrapperKind::Function, routine.name.clone()),
            FunctionKind::Anonymous => (WrapperKind::Closure, Pointer::closure_name(routine)),
            FunctionKind::TopLevel | FunctionKind::Hidden => return None,
        };
        Some(Self {
            kind,
            name,
            source: source_of(vm, routine),
            position,
        })
    }

    fn library(frame: &LibraryFrame, caller_source: &Str, position: Option<Offset>) -> Self {
        let (kind, source) = match frame.detail.as_object() {
            Some(Passage::Import) => (WrapperKind::Module, Str::default()),
            Some(Passage::Builtin) => (WrapperKind::Function, Str::default()),
            Some(Passage::Call) | None => (WrapperKind::Function, caller_source.clone()),
        };
        Self {
            kind,
            name: frame.name.clone(),
            source,
            position,
        }
    }

    /// What follows the body of the layer inside, which is at `place`.
    fn text_after(&self, place: &str) -> String {
        let Self { name, source, .. } = self;
        let what = match self.kind {
            WrapperKind::Function => format!("call to function '{name}'"),
            WrapperKind::Closure => "closure call".to_owned(),
            WrapperKind::Module => format!("module '{name}'"),
        };
        if source.is_empty() {
            return format!("{place}\nin {what}");
        }
        format!(" @ '{source}'{place}\nin {what} (from '{source}')")
    }
}

pub(super) fn place(sources: &Sources, position: Option<Offset>) -> String {
    let position = position.map(|offset| sources.position(offset));
    position.map_or_else(String::new, |it| {
        format!(" (line {}, position {})", it.line, it.column)
    })
}

fn cause(vm: &Vm, exception: &Exception, frame: Option<&Frame>) -> (Error, Option<Offset>) {
    let (error, blame) = match &exception.cause {
        Cause::Fault(fault) => {
            let written = frame.map_or("", |frame| vm.sources().slice(frame.site().span));
            let blamed = neutral::interpret(fault, written);
            (blamed.error, blamed.blame)
        }
        Cause::Thrown(value) => {
            let text = vm.semantics().display(value);
            let colon = if text.is_empty() { "" } else { ": " };
            (
                Error::Foreign("ErrorRuntime", format!("Runtime error{colon}{text}")),
                Blame::Focus,
            )
        }
        Cause::Halt(_) => (
            Error::Foreign("ErrorTerminated", "Script terminated".into()),
            Blame::Nowhere,
        ),
    };
    let position = frame.and_then(|frame| {
        let catalog = vm.unit_of(&frame.routine).attachment();
        blamed_position(blame, frame.site(), catalog)
    });
    (error, position)
}

fn blamed_position(blame: Blame, site: &Site, catalog: Option<&Catalog>) -> Option<Offset> {
    Some(match blame {
        Blame::Focus => site.focus,
        Blame::Argument => site.blame,
        Blame::Store => site.store,
        Blame::Start => site.span.start,
        Blame::Operand => {
            let noted = catalog.and_then(|it| it.operand_positions.get(&site.span));
            noted.copied().unwrap_or(site.focus)
        }
        Blame::At(offset) => offset,
        Blame::Nowhere => return None,
    })
}
