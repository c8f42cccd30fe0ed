//! What an embedder relies on, and no script can show by itself.

use std::path::Path;
use std::rc::Rc;

use rethrow_basil::LANGUAGE;
use rethrow_core::bytecode::{Image, Unit};
use rethrow_core::host::{MemoryHost, NoFiles};
use rethrow_core::language::{Mode, Reading};
use rethrow_core::source::Sources;
use rethrow_core::value::Value;
use rethrow_core::vm::{HostFunction, Vm};

/// Runs the top level, with one host function: `refuse`, which always fails.
fn load(text: &str) -> (Vm, Rc<Unit>) {
    let mut sources = Sources::default();
    let script = sources.add("library.basil", text).unwrap();
    let program = (LANGUAGE.read)(&mut Reading {
        scripts: &[script],
        folder: Path::new(""),
        sources: &mut sources,
        files: &NoFiles,
        host_functions: &["refuse".to_owned()],
        mode: Mode::Library,
        warnings: Vec::new(),
    });
    let mut vm = Vm::new(
        Image::new(&LANGUAGE, sources),
        Box::new(MemoryHost::new(NoFiles)),
    );
    let body = Rc::new(|arguments: &[Value]| Err(format!("refused {}", arguments.len())));
    vm.set_host_functions(vec![HostFunction {
        name: "refuse".to_owned(),
        body,
    }]);
    let unit = vm.load(&program.unwrap());
    vm.run(&unit).unwrap();
    (vm, unit)
}

fn call((vm, unit): &mut (Vm, Rc<Unit>), name: &str) -> String {
    let routine = vm.export(unit, name, 0).unwrap();
    LANGUAGE
        .semantics
        .display(&vm.run_value(&routine, Vec::new()).unwrap())
}

#[test]
fn globals_outlive_the_top_level() {
    let mut library = load("LET n = 10\nFUNC bump()\nLET n = n + 1\nRETURN n\nEND");
    assert_eq!(call(&mut library, "bump"), "11");
    assert_eq!(call(&mut library, "bump"), "12");
}

#[test]
fn the_latest_definition_is_exported() {
    let mut library = load("FUNC f() { RETURN 1; }\nFUNC f() { RETURN 2; }");
    assert_eq!(call(&mut library, "f"), "2");
}

#[test]
fn a_host_function_that_fails_raises_its_message() {
    for call_site in ["refuse(1, 2)", "EVAL(\"refuse(1, 2)\")"] {
        let mut library = load(&format!(
            "FUNC f()\nTRY\n{call_site}\nCATCH e$\nRETURN e$\nEND TRY\nEND"
        ));
        assert_eq!(call(&mut library, "f"), "refused 2");
    }
}

#[test]
fn a_routine_hides_the_host_function_of_its_name() {
    let mut library = load("FUNC f() { RETURN refuse(); }\nFUNC refuse() { RETURN \"own\"; }");
    assert_eq!(call(&mut library, "f"), "own");
}
