//! Which words may be names.

const KEYWORDS: [&str; 25] = [
    "as", "break", "catch", "const", "continue", "do", "else", "export", "false", "fn", "for",
    "if", "import", "in", "let", "loop", "private", "return", "switch", "this", "throw", "true",
    "try", "until", "while",
];

/// Words that Rhai keeps for itself and gives no meaning.
#[rustfmt::skip]
const RESERVED: [&str; 26] = [
    "async", "await", "case", "default", "go", "goto", "is", "match", "module", "new", "nil",
    "null", "package", "protected", "public", "shared", "spawn", "static", "super", "sync",
    "thread", "use", "var", "void", "with", "yield",
];

/// Whether a text is a keyword, a reserved word or an operator, and so can name no function.
pub(crate) fn is_taken(text: &str) -> bool {
    KEYWORDS.contains(&text) || is_reserved(text) || is_builtin(text) || is_operator(text)
}

pub(crate) fn is_operator(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|it| "+-*/%&|^!<>=.?".contains(it))
}

pub(crate) fn is_reserved(word: &str) -> bool {
    RESERVED.contains(&word)
}

/// Functions whose names no script may give to anything else.
pub(crate) fn is_builtin(word: &str) -> bool {
    is_builtin_method(word)
        || matches!(
            word,
            "print" | "debug" | "eval" | "Fn" | "is_def_var" | "is_def_fn"
        )
}

pub(crate) fn is_builtin_method(word: &str) -> bool {
    matches!(word, "type_of" | "call" | "curry" | "is_shared")
}

/// Whether a word is spelt as a name is, be it reserved or not.
pub(crate) fn is_well_formed(word: &str) -> bool {
    let rest = word.trim_start_matches('_');
    rest.starts_with(|first: char| first.is_ascii_alphabetic()) && rest.chars().all(continues_name)
}

pub(crate) fn continues_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// What Rhai writes where another language has this word or symbol.
pub(super) fn advice(reserved: &str) -> Option<&'static str> {
    Some(match reserved {
        "var" => "declare a variable with `let`",
        "null" | "nil" | "void" => "the empty value is written `()`",
        "match" | "case" => "choose between values with `switch`",
        "default" => "the last arm of a `switch` is written `_`",
        "use" => "load a module with `import`",
        "++" => "write `+= 1`",
        "--" => "write `-= 1`, or put a space between two minus signs",
        "===" => "compare with `==`",
        "!==" => "compare with `!=`",
        ":=" => "assign with `=`",
        "<-" => "put a space between `<` and `-`",
        "?" => "choose between two values with `if` and `else`",
        "#" => "a comment starts with `//`, and a map with `#{`",
        _ => return None,
    })
}
