//! Which dialect a script looks like, for when its extension says another or none.

use rethrow_core::check::{Neighbours, UNKNOWN_FUNCTION, check};
use rethrow_core::host::NoFiles;
use rethrow_core::language::{Language, Reading};
use rethrow_core::source::{Offset, Sources};
use rethrow_dialects::Dialect;

/// Reading a longer script five more times would keep the user waiting for a mere hint.
const LONGEST_GUESSED: usize = 256 << 10;

/// Advice that names the dialects which accept the text, if there are any. `errors` are the places
/// in it that the tried dialect objected to.
pub fn hint(text: &str, tried: Option<Dialect>, errors: &[Offset]) -> Option<String> {
    if text.len() > LONGEST_GUESSED || text.trim().is_empty() {
        return None;
    }
    let others = Dialect::ALL.iter().filter(|&&it| Some(it) != tried);
    let mut found: Vec<_> = others.map(|dialect| dialect.language()).collect();
    found.retain(|language| does_better(language, text, errors));
    match found[..] {
        [] => None,
        [only] => Some(format!(
            "this looks like {}: if so, use `--dialect {}` or the extension `.{}`",
            only.title, only.name, only.extension,
        )),
        _ => {
            let name = |it: &&Language| format!("{} (.{})", it.title, it.extension);
            let names = found.iter().map(name).collect::<Vec<_>>().join(" or ");
            Some(format!(
                "this could be {names}: if so, use `--dialect` or that extension"
            ))
        }
    }
}

/// A dialect does no better if it would find the same misspelt call, only later, while running.
fn does_better(language: &Language, text: &str, errors: &[Offset]) -> bool {
    let mut sources = Sources::default();
    let Ok(file) = sources.add("", text) else {
        return false;
    };
    let base = file.base;
    let scripts = [file];
    let mut reading = Reading::new(&scripts, &mut sources, &NoFiles);
    let Ok(program) = (language.read)(&mut reading) else {
        return false;
    };
    let own = reading.warnings;
    let warnings = check(&program, language, &sources, &Neighbours::default(), own);
    let mut unknown = warnings
        .iter()
        .filter(|it| it.code == Some(UNKNOWN_FUNCTION));
    !unknown.any(|warning| errors.contains(&(warning.span.start - base)))
}

/// Advice that lists every dialect with its extension.
pub fn known_dialects() -> String {
    let languages = Dialect::ALL.iter().map(|dialect| dialect.language());
    let known = languages.map(|it| format!("{} (.{})", it.name, it.extension));
    let known = known.collect::<Vec<_>>().join(", ");
    format!("`--dialect` or the extension chooses one of {known}")
}
