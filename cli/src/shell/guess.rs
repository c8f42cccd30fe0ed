//! Which dialect a script looks like, for when its extension says another or none.

use rethrow_core::host::Files;
use rethrow_dialects::Dialect;

use super::script::Script;

/// Reading a longer script five more times would keep the user waiting for a mere hint.
const LONGEST_GUESSED: usize = 256 << 10;

/// Advice that names the dialects which accept the text, if there are any.
pub fn hint(text: &str, tried: Option<Dialect>, files: &dyn Files) -> Option<String> {
    if text.len() > LONGEST_GUESSED || text.trim().is_empty() {
        return None;
    }
    let accepts = |dialect: Dialect| {
        let script = Script::from_text("", text, dialect);
        script.is_ok_and(|mut script| script.read(files).lowered.is_ok())
    };
    let others = Dialect::ALL.iter().copied().filter(|&it| Some(it) != tried);
    let found: Vec<_> = others
        .filter(|&it| accepts(it))
        .map(Dialect::language)
        .collect();
    match found[..] {
        [] => None,
        [only] => Some(format!(
            "this looks like {}: if so, use `--dialect {}` or the extension `.{}`",
            only.title, only.name, only.extension,
        )),
        _ => {
            let names: Vec<_> = found
                .iter()
                .map(|it| format!("{} (.{})", it.title, it.extension))
                .collect();
            let names = names.join(" or ");
            Some(format!(
                "this could be {names}: if so, use `--dialect` or that extension"
            ))
        }
    }
}

/// Advice that lists every dialect with its extension.
pub fn known_dialects() -> String {
    let languages = Dialect::ALL.iter().map(|dialect| dialect.language());
    let known: Vec<_> = languages
        .map(|it| format!("{} (.{})", it.name, it.extension))
        .collect();
    format!(
        "`--dialect` or the extension chooses one of {}",
        known.join(", ")
    )
}
