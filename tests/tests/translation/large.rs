//! Scripts that are long in one way each. A translation must do the same, and be no more than a
//! constant factor longer.
//!
//! `TRANSLATION_SIZE` sets how often each repeats its parts. The default is past every size at
//! which the translator changes its method.

use rethrow_tests::setting;

use crate::script::Script;
use crate::spelling::SPELLINGS;

const DEFAULT_SIZE: u64 = 220;
const MOST_STEPS: u64 = 100_000_000;
/// How many bytes a translation may have for each of the script's, besides its helpers.
const GROWTH: usize = 60;
const HELPER_BYTES: usize = 20_000;

/// The template for each number, with `@` for that and `~` for the next but one.
fn repeated(size: u64, template: &str) -> String {
    let line = |number: u64| {
        template
            .replace('@', &number.to_string())
            .replace('~', &(number + 2).to_string())
    };
    (1..=size).map(line).collect()
}

fn size() -> u64 {
    setting("TRANSLATION_SIZE", DEFAULT_SIZE)
}

fn many(template: &str) -> String {
    repeated(size(), template)
}

fn check(dialect: &str, text: &str) {
    let script = Script::new(dialect, text);
    let expected = script.run(MOST_STEPS).expect("the script ends");
    assert!(expected.1 && !expected.0.is_empty(), "{expected:?}");
    for to in SPELLINGS
        .iter()
        .map(|to| to.dialect)
        .filter(|&to| to != dialect)
    {
        let translation = script
            .translate(to, false)
            .unwrap_or_else(|| panic!("it is refused for {to}"));
        assert!(
            translation.len() < HELPER_BYTES + GROWTH * text.len(),
            "{} bytes in {to}",
            translation.len()
        );
        let actual = Script::new(to, &translation).run(MOST_STEPS);
        assert_eq!(actual.as_ref(), Some(&expected), "in {to}");
    }
}

#[test]
fn a_chain_of_operators() {
    let chain = repeated(3 * size(), " + x - @");
    check("rhai", &format!("let x = 7; print(x{chain});"));
    check("viper", &format!("X = 7\nPRINT X{chain}"));
}

#[test]
fn a_chain_that_stops_early() {
    let chain = many(" && below(@)");
    let below = "fn below(n) { print(n); n < 100 }";
    check("rhai", &format!("{below} print(true{chain});"));
}

#[test]
fn a_chain_of_comparisons() {
    let chain = many(" < f(@)");
    check(
        "muse",
        &format!("fn f(n) {{ print(n); n % 100 }}; 0{chain}"),
    );
}

#[test]
fn a_chain_of_branches() {
    let arms = many(" else if x == @ { \"a@\" }");
    let function = format!("fn f(x) {{ if x < 0 {{ \"low\" }}{arms} else {{ \"no\" }} }}");
    check(
        "rhai",
        &format!("{function} for x in [-1, 0, 1, 150] {{ print(f(x)); }}"),
    );
}

#[test]
fn the_arms_of_a_match() {
    let (arms, choices) = (many("@ => \"a@\", "), many(" | -@"));
    let function =
        format!("fn f(x) {{ switch x {{ 0{choices} => \"low\", {arms} _ => \"no\" }} }}");
    check(
        "rhai",
        &format!("{function} for x in [-99, 1, 150, 9999999] {{ print(f(x)); }}"),
    );
}

#[test]
fn a_chain_of_calls() {
    let functions = many("fn f@(x) { f~(x) + 1 }\n");
    let last = format!(
        "fn f{}(x) {{ x }} fn f{}(x) {{ x }}",
        size() + 1,
        size() + 2
    );
    check(
        "rhai",
        &format!("{functions}{last} print(f1(5)); print(f2(7));"),
    );
}

#[test]
fn lists_with_two_holders() {
    let lists = many("a@ = [@]\nb@ = a@\nb@.push(1)\n");
    check("brightscript", &(lists + &many("print a@.count()\n")));
}

#[test]
fn jumps_ahead() {
    let end = format!("{}0 PRINT T\n{}0 PRINT T", size() + 1, size() + 2);
    let tangled = many("@0 T = T + 1\nIF T MOD 3 = 0 THEN GOTO ~0\nPRINT T\n");
    check("viper", &(tangled + &end));
    check(
        "viper",
        &many("IF @ MOD 3 = 0 THEN GOTO @0\nPRINT @\n@0 PRINT 0\n"),
    );
}

#[test]
fn a_handler_for_each_statement() {
    let statements = many("ON ERROR GOTO @0\nPRINT @ \\ Z\nON ERROR GOTO 0\n");
    let handlers = many("@0 PRINT -@\nRESUME NEXT\n");
    check("viper", &format!("Z = 0\n{statements}END\n{handlers}"));
}

#[test]
fn statements_that_are_resumed_by_steps() {
    let statements = repeated(40, "IF @ \\ (@ MOD 3) > 1 THEN PRINT @\n");
    let rest = "END\n800 PRINT 1\nRETURN\n900 PRINT 2\nRESUME NEXT";
    check(
        "viper",
        &format!("ON ERROR GOTO 900\nGOSUB 800\n{statements}{rest}"),
    );
}

#[test]
fn cleanups_inside_cleanups() {
    let opening = repeated(
        30,
        "TRY\nIF n = @ THEN RAISE \"e@\"\nIF n = -@ THEN RETURN @\nFINALLY\nPRINTLN @\n",
    );
    let function = format!(
        "FUNC f(n)\n{opening}{}RETURN 0\nEND FUNC",
        "END TRY\n".repeat(30)
    );
    let calls = "FOR n = -2 TO 2 BEGIN\nTRY\nPRINTLN f(n)\nCATCH e$\nPRINTLN e$\nEND TRY\nEND NEXT";
    check("basil", &format!("{function}\n{calls}"));
}
