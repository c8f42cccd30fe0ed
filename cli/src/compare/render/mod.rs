//! Writes a report or the matrix in each format. Text from a script never becomes markup.

mod highlight;
mod html;
mod markdown;
mod terminal;
mod text;
mod wording;

use std::path::Path;

use anyhow::Result;
use clap::ValueEnum;
use serde::Serialize;

use super::matrix::Matrix;
use super::report::Report;
pub use terminal::Terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Markdown,
    Json,
    Html,
}

impl Format {
    pub fn of_file(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "md" | "markdown" => Some(Self::Markdown),
            "json" => Some(Self::Json),
            "htm" | "html" => Some(Self::Html),
            _ => None,
        }
    }

    pub fn report(self, report: &Report, terminal: Terminal) -> Result<String> {
        match self {
            Self::Text => Ok(text::report(report, terminal)),
            Self::Markdown => Ok(markdown::report(report)),
            Self::Json => json(report),
            Self::Html => html::report(report),
        }
    }

    /// JSON and HTML always have the probes.
    pub fn matrix(self, matrix: &Matrix, shows_probes: bool, terminal: Terminal) -> Result<String> {
        match self {
            Self::Text => Ok(text::matrix(matrix, shows_probes, terminal)),
            Self::Markdown => Ok(markdown::matrix(matrix, shows_probes)),
            Self::Json => json(matrix),
            Self::Html => html::matrix(matrix),
        }
    }
}

/// JSON may hold raw C1 controls and direction overrides, but a terminal would obey them.
fn json(data: &impl Serialize) -> Result<String> {
    let json = serde_json::to_string_pretty(data)? + "\n";
    if !json.contains(is_obeyed) {
        return Ok(json);
    }
    let mut escaped = String::new();
    for character in json.chars() {
        if is_obeyed(character) {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    Ok(escaped)
}

fn is_obeyed(character: char) -> bool {
    matches!(character, '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
