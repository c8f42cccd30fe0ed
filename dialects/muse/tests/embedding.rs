//! A script as an embedder uses it: it calls the host, and the host calls it.

use std::path::Path;
use std::rc::Rc;

use rethrow_core::bytecode::Image;
use rethrow_core::host::{MemoryHost, NoFiles};
use rethrow_core::language::{Mode, Reading};
use rethrow_core::source::Sources;
use rethrow_core::value::Value;
use rethrow_core::vm::{HostFunction, Vm};
use rethrow_muse::LANGUAGE;

fn double(arguments: &[Value]) -> Result<Value, String> {
    match arguments {
        [Value::Int(number)] => Ok(Value::Int(2 * number)),
        _ => Err("double takes one int".to_owned()),
    }
}

/// Runs a script that may call `double`, then calls its `main` twice and shows the second result.
fn second_result(source: &str) -> String {
    let mut sources = Sources::default();
    let script = sources
        .add("library.muse", source)
        .expect("the script is short");
    let mut reading = Reading {
        scripts: &[script],
        folder: Path::new(""),
        sources: &mut sources,
        files: &NoFiles,
        host_functions: &["double".to_owned()],
        mode: Mode::Library,
        warnings: Vec::new(),
    };
    let program = (LANGUAGE.read)(&mut reading).expect("the script is valid");
    let mut vm = Vm::new(
        Image::new(&LANGUAGE, sources),
        Box::new(MemoryHost::new(NoFiles)),
    );
    vm.set_host_functions(vec![HostFunction {
        name: "double".to_owned(),
        body: Rc::new(double),
    }]);
    let unit = vm.load(&program);
    vm.run(&unit).expect("the top level succeeds");
    let main = vm.export(&unit, "main", 0).expect("`main` is exported");
    vm.run_value(&main, Vec::new())
        .expect("the first call succeeds");
    let result = vm
        .run_value(&main, Vec::new())
        .expect("the second call succeeds");
    LANGUAGE.semantics.display(&result)
}

#[test]
fn module_names_outlive_the_top_level() {
    let source = "var calls = 0; var main = fn => calls = calls + 1;";
    assert_eq!(second_result(source), "2");
}

#[test]
fn host_function_is_called_in_every_way() {
    let source = "let held = double; mod m { pub fn f() => $.double(4) };
        fn main() => [double(1), held(2), :double(3), m.f()];";
    assert_eq!(second_result(source), "[2, 4, 6, 8]");
}

#[test]
fn host_failure_is_caught_as_its_message() {
    let source = "fn main() => try double() catch => it;";
    assert_eq!(second_result(source), "double takes one int");
}

#[test]
fn script_function_hides_a_host_function() {
    let source = "fn double(n) => :mine; fn main() => double(1);";
    assert_eq!(second_result(source), "mine");
}
