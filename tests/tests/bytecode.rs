//! What `try` compiles to, as `rethrow dump --bytecode` shows it.

use std::fs;
use std::process::Command;

use rethrow_tests::process;

fn bytecode(muse: &str) -> String {
    let folder = tempfile::tempdir().expect("a scratch folder can be made");
    let script = folder.path().join("script.muse");
    fs::write(&script, muse).expect("the script can be saved");
    let binary = rethrow_tests::binary().expect("rethrow has been built");
    let dump = process::run(Command::new(binary).arg("dump").arg(script));
    let finished = dump.expect("rethrow starts");
    assert_eq!(finished.code, Some(0), "{}", finished.stderr);
    finished.stdout
}

/// The instructions of a listing's only loop, from the target of its backward jump to that jump.
/// Their numbers and the jump's target are left out.
fn loop_instructions(listing: &str) -> Vec<&str> {
    let mut instructions = Vec::new();
    for line in listing.lines() {
        let (number, instruction) = line.trim_start().split_once(' ').unwrap_or_default();
        let Ok(number) = number.parse::<usize>() else {
            continue;
        };
        let (operation, target) = instruction.split_once(" -> ").unwrap_or((instruction, ""));
        instructions.truncate(number);
        instructions.push(operation.trim_start());
        if let Some(start) = target.parse().ok().filter(|&target| target <= number) {
            return instructions.split_off(start);
        }
    }
    panic!("there is no loop in:\n{listing}");
}

#[test]
fn try_without_catch_and_the_try_operator_compile_alike() {
    let with_keyword = bytecode("try { 1 / 0 }");
    assert!(with_keyword.contains("divide"), "{with_keyword}");
    assert!(with_keyword.contains("handler"), "{with_keyword}");
    assert_eq!(with_keyword, bytecode("(1 / 0)?"));
}

#[test]
fn try_adds_no_instruction_to_a_loop() {
    let program = |step: &str| {
        format!("fn sum(n) {{ var s = 0; var i = 0; while i < n {{ {step}; i = i + 1; }}; s }};")
    };
    let step = "s = s + 100 % (i + 1)";
    let plain = bytecode(&program(step));
    let protected = bytecode(&program(&format!("try {{ {step} }} catch _ {{ s = 0 }}")));

    assert!(!plain.contains("handler"), "{plain}");
    assert!(protected.contains("handler"), "{protected}");
    let instructions = loop_instructions(&plain);
    assert!(
        instructions.iter().any(|it| it.starts_with("remainder")),
        "{plain}"
    );
    assert_eq!(instructions, loop_instructions(&protected));
}
