//! The library, in every dialect. The doc tests show one of each thing.

use std::io;

use rethrow::{Capture, Dialect, Engine, Error, Limit, Value};

use crate::folder::Folder;

const IL_SPINNER: &str = "il 0.1
extern @rt_print_i64(i64) -> void
func @main() -> i64 {
entry:
  call @rt_print_i64(1)
  br spin
spin:
  br spin
}";

#[test]
fn a_closures_error_is_caught_in_the_dialects_own_form() {
    let scripts = [
        (
            Dialect::BASIL,
            "TRY\nPRINTLN half(8)\nhalf(3)\nCATCH e$\nPRINTLN e$\nEND TRY",
            "odd",
        ),
        (
            Dialect::BRIGHTSCRIPT,
            "try\nprint half(8)\nhalf(3)\ncatch e\nprint e.message\nend try",
            "odd",
        ),
        (
            Dialect::MUSE,
            "try { println(half(8)); half(3) } catch e { println(e) }",
            "odd",
        ),
        (
            Dialect::RHAI,
            "try { print(half(8)); half(3); } catch (e) { print(e.message); }",
            "odd",
        ),
        (
            Dialect::VIPER,
            "10 ON ERROR GOTO 50\n20 PRINT half(8)\n30 PRINT half(3)\n40 END\n50 PRINT \"trap\"",
            "trap",
        ),
    ];
    for (dialect, text, caught) in scripts {
        let output = Capture::new();
        let engine = Engine::new(dialect)
            .output(output.clone())
            .function("half", |arguments| {
                let even = arguments[0].as_int().filter(|number| number % 2 == 0);
                Ok((even.ok_or("odd")? / 2).into())
            });
        engine.compile("a", text).unwrap().run().unwrap();
        let printed = output.take();
        assert_eq!(
            printed.split_whitespace().collect::<Vec<_>>(),
            ["4", caught],
            "{dialect:?}"
        );
    }
}

#[test]
fn functions_are_called_by_name_and_survive_an_exception() {
    let modules = [
        (
            Dialect::BASIL,
            "FUNC share(n)\nIF n = 0 THEN RAISE \"none\"\nRETURN 12 / n\nEND FUNC",
        ),
        (
            Dialect::BRIGHTSCRIPT,
            "function share(n)\nreturn 12 \\ n\nend function",
        ),
        (Dialect::MUSE, "fn share(n) {\n12 // n\n}"),
        (Dialect::RHAI, "fn share(n) {\n12 / n\n}"),
        (
            Dialect::VIPER,
            "FUNCTION share(n)\nRETURN 12 \\ n\nEND FUNCTION",
        ),
    ];
    for (dialect, text) in modules {
        let mut module = Engine::new(dialect).load("a", text).unwrap();
        let Err(Error::Uncaught(report)) = module.call("share", &[0.into()]) else {
            panic!("{dialect:?} shares among nobody");
        };
        let innermost = &report.backtrace[0];
        assert_eq!(
            (innermost.function.as_str(), innermost.location.line),
            ("share", 2)
        );
        assert_eq!(module.call("share", &[4.into()]).unwrap().as_int(), Some(3));
        assert!(
            matches!(module.call("share", &[]), Err(Error::Uncaught(_))),
            "{dialect:?}"
        );
        assert!(matches!(
            module.call("other", &[]),
            Err(Error::NoSuchFunction(_))
        ));
    }
}

#[test]
fn a_script_starts_afresh_and_a_module_remembers() {
    let engine = Engine::new(Dialect::MUSE);
    let text = "var count = 0; fn next() { count = count + 1; count }; next()";
    let script = engine.compile("a", text).unwrap();
    assert_eq!(
        [script.run().unwrap(), script.run().unwrap()],
        [1.into(), 1.into()]
    );
    assert_eq!(
        engine.load("a", text).unwrap().call("next", &[]).unwrap(),
        2.into()
    );
}

#[test]
fn a_script_is_run_again_after_a_limit_in_every_dialect() {
    let spinners = [
        (Dialect::BASIL, "PRINTLN 1\nWHILE TRUE BEGIN\nEND"),
        (Dialect::BRIGHTSCRIPT, "print 1\nwhile true\nend while"),
        (Dialect::MUSE, "println(1); loop {}"),
        (Dialect::RHAI, "print(1); loop {}"),
        (Dialect::VIPER, "N = N + 1\nPRINT N\nDO\nLOOP"),
        (Dialect::VIPER_IL, IL_SPINNER),
    ];
    for (dialect, text) in spinners {
        let output = Capture::new();
        let engine = Engine::new(dialect).output(output.clone()).max_steps(1000);
        let script = engine.compile("a", text).unwrap();
        for _ in 0..2 {
            assert!(matches!(script.run(), Err(Error::Limit(Limit::Steps, _))));
            assert_eq!(output.take().trim(), "1", "{dialect:?}");
        }
    }
}

#[test]
fn an_exception_object_is_told_by_its_message() {
    let text = "throw { message: \"no stock\", number: 7 }";
    let script = Engine::new(Dialect::BRIGHTSCRIPT).compile("a", text);
    let error = script.unwrap().run().unwrap_err();
    assert_eq!(error.to_string(), "uncaught exception: no stock at a:1:1");
    let Error::Uncaught(report) = error else {
        panic!("{error:?}");
    };
    assert_eq!(report.value.unwrap().get("number"), Some(&7.into()));
}

#[test]
fn a_comment_allows_a_warning() {
    let warnings = Capture::new();
    let engine = Engine::new(Dialect::BASIL).warnings(warnings.clone());
    let text = "CLS\nHOME ' rethrow: allow(terminal-command)";
    engine.compile("a", text).unwrap();
    assert_eq!(warnings.take().matches("warning[").count(), 1);
}

#[test]
fn no_file_is_written_by_default() {
    let folder = Folder::new();
    let path = folder.path().join("made");
    let writers = [
        (Dialect::BASIL, format!("WRITEFILE({path:?}, \"x\")")),
        (Dialect::VIPER, format!("OPEN {path:?} FOR OUTPUT AS #1")),
    ];
    for (dialect, text) in writers {
        let script = Engine::new(dialect).compile("a", text).unwrap();
        assert!(matches!(script.run(), Err(Error::Uncaught(_))));
        assert!(!path.exists());
    }
}

#[test]
fn values_cross_both_ways() {
    let text =
        "function same(it)\nreturn it\nend function\nfunction more(n)\nreturn n + 1\nend function";
    let mut module = Engine::new(Dialect::BRIGHTSCRIPT).load("a", text).unwrap();
    let items = vec![Value::Nil, true.into(), 1.5.into(), "é".into()];
    let value = Value::Map(vec![("items".into(), items.into())]);
    assert_eq!(
        module.call("same", std::slice::from_ref(&value)).unwrap(),
        value
    );
    let wide = 1_i64 << 40;
    assert_eq!(
        module.call("more", &[wide.into()]).unwrap(),
        (wide + 1).into()
    );
}

#[test]
fn a_cyclic_value_is_an_error() {
    let script = Engine::new(Dialect::MUSE).compile("a", "let all = [0]; all[0] = all; all");
    assert!(matches!(script.unwrap().run(), Err(Error::ValueTooLarge)));
}

#[test]
fn files_are_out_of_reach_until_allowed() {
    let folder = Folder::new().with("part.rhai", "export const N = 5;");
    let text = format!("import {:?} as part; part::N", folder.path().join("part"));
    let run = |engine: Engine| engine.compile("a", &text)?.run();
    let engine = Engine::new(Dialect::RHAI);
    assert!(matches!(run(engine.clone()), Err(Error::Uncaught(_))));
    assert_eq!(run(engine.allow_files(folder.path())).unwrap(), 5.into());
}

#[test]
fn input_and_an_exit_status() {
    let engine = Engine::new(Dialect::BASIL).input(io::Cursor::new("abc\n"));
    let script = engine.compile("a", "EXIT LEN(INPUT$())").unwrap();
    assert!(matches!(script.run(), Err(Error::Exit(3))));
}

#[test]
fn output_that_cannot_be_written_is_an_error() {
    let engine = Engine::new(Dialect::RHAI).output(io::Cursor::new([0; 2]));
    let script = engine
        .compile("a", "try { print(12345); } catch {}")
        .unwrap();
    assert!(matches!(script.run(), Err(Error::Output(_))));
}

#[test]
fn a_memory_limit_is_never_silently_ignored() {
    let script = Engine::new(Dialect::RHAI)
        .max_memory(1 << 20)
        .compile("a", "1");
    let error: Box<dyn std::error::Error + Send + Sync> = script.unwrap().run().unwrap_err().into();
    assert!(matches!(error.downcast_ref(), Some(Error::NotMetered)));
}
