//! Translations into the dialects that lack the most, which lean on support code of their own.

use crate::folder::Folder;

const TARGETS: [(&str, &str); 3] = [("basil", "basil"), ("muse", "muse"), ("viper", "bas")];

fn behaves_alike_in_every_target(script: &str) {
    let mut folder = Folder::new().with("a.rhai", script);
    let wanted = folder.run("run a.rhai");
    assert!(!wanted.stdout.is_empty(), "{wanted:?}");
    for (target, extension) in TARGETS {
        let port = folder.run(&format!("translate a.rhai --exact --to {target}"));
        assert_eq!(port.code, Some(0), "{target}: {}", port.stderr);
        folder = folder.with(&format!("port.{extension}"), port.stdout);
        let got = folder.run(&format!("run port.{extension}"));
        assert_eq!(
            (got.code, &got.stdout),
            (wanted.code, &wanted.stdout),
            "{target}"
        );
    }
}

#[test]
fn floats() {
    behaves_alike_in_every_target(include_str!("ports/floats.rhai"));
}

#[test]
fn bits() {
    behaves_alike_in_every_target(include_str!("ports/bits.rhai"));
}

#[test]
fn strings() {
    behaves_alike_in_every_target(include_str!("ports/strings.rhai"));
}

#[test]
fn lists() {
    behaves_alike_in_every_target(include_str!("ports/lists.rhai"));
}

#[test]
fn jumps() {
    behaves_alike_in_every_target(include_str!("ports/jumps.rhai"));
}

#[test]
fn basil_refuses_an_integer_that_may_outgrow_its_floats() {
    let product = "let n = 1; for i in 1..20 { n *= i; } print(n);";
    let sum = "let n = 1; for i in 1..20 { n += i; } print(n);";
    let folder = Folder::new()
        .with("product.rhai", product)
        .with("sum.rhai", sum);
    let refusal = folder
        .run("translate product.rhai --exact --to basil")
        .failure(5);
    assert!(refusal.contains("53 bits"), "{refusal}");
    assert_eq!(
        folder.run("translate sum.rhai --exact --to basil").code,
        Some(0)
    );
}

#[test]
fn a_viper_handler_does_not_take_an_overflow_for_a_throw() {
    let script = "fn f(n) { if n < 0 { throw \"no\"; } n * n }
        try { print(f(4000000000)); } catch { print(\"caught\"); }";
    let folder = Folder::new().with("a.rhai", script);
    let port = folder.run("translate a.rhai --to viper").stdout;
    let got = folder.with("port.bas", port).run("run port.bas");
    assert_eq!(got.stdout, "");
    assert!(got.failure(1).contains("Overflow"));
}

fn passes_its_check(name: &str, script: &str, target: &str) {
    let folder = Folder::new().with(name, script);
    let port = folder.run(&format!("translate {name} --exact --check --to {target}"));
    assert_eq!(port.code, Some(0), "{target}: {}", port.stderr);
}

#[test]
fn a_range_may_end_at_the_largest_integer() {
    let script = "fn last(n) { for i in n - 2..=n { if i == n - 1 { continue; } print(i); } }
        last(5); last(9223372036854775807);";
    for target in ["brightscript", "muse", "viper"] {
        passes_its_check("a.rhai", script, target);
    }
}

#[test]
fn brightscript_does_not_wrap_a_position_in_a_string() {
    let script = "LET s$ = \"abc\"\nLET far = 4294967297\n\
        PRINTLN MID$(s$, far), MID$(s$, 1, far), INSTR(s$, \"c\", far)";
    passes_its_check("a.basil", script, "brightscript");
}
