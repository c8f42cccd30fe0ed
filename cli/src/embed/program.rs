//! Compiled scripts, and runs of them.

use std::fmt;
use std::rc::Rc;

use rethrow_core::bytecode::{Image, Unit};
use rethrow_core::check::silence;
use rethrow_core::compile::compile;
use rethrow_core::diagnostic::Colour;
use rethrow_core::exception::{Cause, Halt, Outcome};
use rethrow_core::language::{Mode, Reading, read_source};
use rethrow_core::source::Sources;
use rethrow_core::value::Value as Inner;
use rethrow_core::vm::{HostFunction, Vm};

use super::bridge::Bridge;
use super::host::EmbeddedHost;
use super::{Engine, Error, Rejection, Value};
use crate::meter;

/// A compiled program. Each run starts with fresh variables.
///
/// ```
/// use rethrow::{Dialect, Engine, Value};
///
/// let script = Engine::new(Dialect::MUSE).compile("safe.muse", "(1 / 0)? ?? 42")?;
/// for _ in 0..3 {
///     assert_eq!(script.run()?, Value::Int(42));
/// }
/// # Ok::<(), rethrow::Error>(())
/// ```
#[derive(Clone)]
pub struct Script(pub(super) Compiled);

impl Script {
    /// Runs the program, and gives its final value.
    pub fn run(&self) -> Result<Value, Error> {
        let mut vm = self.0.machine()?;
        let outcome = vm.run(&self.0.unit);
        let value = finish(&mut vm, outcome)?;
        Bridge::of(&vm).export(&value)
    }
}

/// A script whose top level has run. Its variables last from call to call, and past exceptions.
///
/// ```
/// use rethrow::{Dialect, Engine, Value};
///
/// let source = "fn total(prices) { prices.reduce(|sum, it| sum + it, 0) }";
/// let mut module = Engine::new(Dialect::RHAI).load("prices.rhai", source)?;
/// assert_eq!(module.call("total", &[vec![3, 4].into()])?, Value::Int(7));
/// # Ok::<(), rethrow::Error>(())
/// ```
pub struct Module {
    vm: Vm,
    compiled: Compiled,
}

impl Module {
    /// Calls a function of the script. Letter case matters only if it does in the dialect.
    pub fn call(&mut self, name: &str, arguments: &[Value]) -> Result<Value, Error> {
        let callee = self.vm.export(&self.compiled.unit, name, arguments.len());
        let callee = callee.ok_or_else(|| Error::NoSuchFunction(name.into()))?;
        let mut bridge = Bridge::of(&self.vm);
        let arguments = arguments.iter().map(|it| bridge.import(it)).collect();
        let outcome = self.vm.run_value(&callee, arguments);
        bridge.export(&finish(&mut self.vm, outcome)?)
    }

    pub(super) fn start(compiled: Compiled) -> Result<Self, Error> {
        let mut vm = compiled.machine()?;
        let outcome = vm.run(&compiled.unit);
        finish(&mut vm, outcome)?;
        Ok(Self { vm, compiled })
    }
}

#[derive(Clone)]
pub(super) struct Compiled {
    engine: Engine,
    image: Image,
    unit: Rc<Unit>,
}

impl Compiled {
    pub fn new(engine: &Engine, name: &str, source: &[u8], mode: Mode) -> Result<Self, Error> {
        let language = engine.language();
        let mut sources = Sources::default();
        let file = read_source(source, &mut sources, name);
        let file = file.map_err(|error| Rejection::of_file(name, &error))?;
        let host_functions: Vec<String> = engine.functions.keys().cloned().collect();
        let (scripts, folder) = ([file], engine.folder());
        let mut reading = Reading {
            folder: &folder,
            host_functions: &host_functions,
            mode,
            ..Reading::new(&scripts, &mut sources, engine.files())
        };
        let lowered = (language.read)(&mut reading);
        let mut warnings = reading.warnings;
        if let Ok(program) = &lowered {
            silence(program, &sources, &mut warnings);
        }
        for warning in warnings {
            let text = warning.render(&sources, Colour::Off);
            _ = engine.warnings.borrow_mut().write_all(text.as_bytes());
        }
        let program = lowered.map_err(|errors| Rejection::new(language, &errors, &sources))?;
        let mut image = Image::new(language, sources);
        let unit = compile(&program, &mut image);
        Ok(Self {
            engine: engine.clone(),
            image,
            unit,
        })
    }

    fn machine(&self) -> Result<Vm, Error> {
        let engine = &self.engine;
        if engine.limits.memory.is_some() && !meter::is_installed() {
            return Err(Error::NotMetered);
        }
        let host = EmbeddedHost::new(engine.clone());
        let mut vm = Vm::new(self.image.clone(), Box::new(host));
        vm.limits = engine.limits;
        vm.set_folder(engine.folder());
        vm.set_arguments(engine.arguments.clone());
        vm.set_host_functions(host_functions(engine, Bridge::of(&vm)));
        Ok(vm)
    }

    fn name(&self) -> &str {
        &self.image.sources.files()[0].name
    }
}

fn host_functions(engine: &Engine, bridge: Bridge) -> Vec<HostFunction> {
    let functions = engine.functions.iter().map(|(name, function)| {
        let (function, bridge) = (Rc::clone(function), bridge.clone());
        let body = move |arguments: &[Inner]| {
            let mut bridge = bridge.clone();
            let copies = arguments.iter().map(|it| bridge.export(it));
            let arguments: Result<Vec<_>, _> = copies.collect();
            let arguments = arguments.map_err(|error| error.to_string())?;
            let result = function(&arguments).map_err(|error| error.to_string())?;
            Ok(bridge.import(&result))
        };
        HostFunction {
            name: name.clone(),
            body: Rc::new(body),
        }
    });
    functions.collect()
}

/// Flushes the output, and gives the run's value or what stopped it.
fn finish(vm: &mut Vm, outcome: Outcome<Inner>) -> Result<Inner, Error> {
    let flushed = vm.host().flush();
    let value = outcome.or_else(|exception| match &exception.cause {
        Cause::Halt(Halt::Exit { status: 0, value }) => Ok(value.clone()),
        _ => Err(Error::new(vm, &exception)),
    })?;
    flushed.map_err(Error::Output)?;
    Ok(value)
}

impl fmt::Debug for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Script").field(&self.0.name()).finish()
    }
}

impl fmt::Debug for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Module")
            .field(&self.compiled.name())
            .finish()
    }
}
