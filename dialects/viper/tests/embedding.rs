//! Calls between a script and its embedder, in both directions.

use std::path::Path;
use std::rc::Rc;

use rethrow_core::bytecode::{Image, Unit};
use rethrow_core::host::{MemoryHost, NoFiles};
use rethrow_core::language::{Language, Mode, Reading};
use rethrow_core::source::Sources;
use rethrow_core::value::Value;
use rethrow_core::vm::{HostFunction, Vm};
use rethrow_viper::{IL_LANGUAGE, LANGUAGE};

struct Library {
    vm: Vm,
    unit: Rc<Unit>,
}

impl Library {
    /// The script may call `shout`, which takes only a string.
    fn load(language: &'static Language, text: &str) -> Self {
        let mut sources = Sources::default();
        let file = sources.add("library", text).unwrap();
        let program = (language.read)(&mut Reading {
            scripts: &[file],
            folder: Path::new("."),
            sources: &mut sources,
            files: &NoFiles,
            host_functions: &["shout".to_owned()],
            mode: Mode::Library,
            warnings: Vec::new(),
        });
        let mut vm = Vm::new(
            Image::new(language, sources),
            Box::new(MemoryHost::new(NoFiles)),
        );
        vm.set_host_functions(vec![HostFunction {
            name: "shout".to_owned(),
            body: Rc::new(shout),
        }]);
        let unit = vm.load(&program.unwrap());
        vm.run(&unit).unwrap();
        Self { vm, unit }
    }

    /// `None` if the call traps.
    fn call(&mut self, name: &str, argument: impl Into<Value>) -> Option<String> {
        let function = self.vm.export(&self.unit, name, 1).unwrap();
        let result = self.vm.run_value(&function, vec![argument.into()]).ok()?;
        Some(result.as_str().unwrap().to_string())
    }
}

fn shout(arguments: &[Value]) -> Result<Value, String> {
    let text = arguments[0].as_str().ok_or("expected a string")?;
    Ok(text.to_uppercase().into())
}

#[test]
fn strings_are_unicode_outside_and_bytes_inside() {
    let script = "Mark$ = \"¡\"\nFUNCTION Greet$(Name$)\nRETURN Mark$ + Shout(Name$) + LEN(Name$)\nEND FUNCTION";
    assert_eq!(
        Library::load(&LANGUAGE, script)
            .call("greet", "zoë")
            .unwrap(),
        "¡ZOË4"
    );
}

#[test]
fn arguments_are_converted_or_refused() {
    let mut library = Library::load(&LANGUAGE, "FUNCTION Show$(N)\nRETURN STR$(N)\nEND FUNCTION");
    assert_eq!(library.call("Show$", 2.5).unwrap(), "2");
    assert_eq!(library.call("Show$", "two"), None);
}

#[test]
fn a_failing_host_function_is_a_trap() {
    let script = "FUNCTION Attempt$(N)\nON ERROR GOTO Failed\nRETURN Shout$(N)\nFailed:\nRETURN ERR$()\nEND FUNCTION";
    assert_eq!(
        Library::load(&LANGUAGE, script).call("Attempt", 1).unwrap(),
        "RuntimeError"
    );
}

#[test]
fn il_calls_a_host_function_as_an_extern() {
    let module = "il 0.1\nextern @shout(str) -> str\nfunc @loud(str %s) -> str {\nentry:\n%r = call @shout(%s)\nret %r\n}";
    assert_eq!(
        Library::load(&IL_LANGUAGE, module)
            .call("loud", "é")
            .unwrap(),
        "É"
    );
}
