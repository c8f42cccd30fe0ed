//! Makes inputs from the test scripts. Most changes swap like for like, so that many inputs get
//! past the parser.

use std::fs;
use std::ops::Range;

use anyhow::{Result, ensure};
use fastrand::Rng;
use rethrow::Dialect;

const LONGEST_SCRIPT: usize = 2500;
const MOST_CHANGES: usize = 4;

const AWKWARD_NUMBERS: [&str; 14] = [
    "0",
    "1",
    "-1",
    "0.5",
    "64",
    "65536",
    "2147483647",
    "-2147483648",
    "4294967296",
    "1000000000000",
    "9223372036854775807",
    "(-9223372036854775807 - 1)",
    "1e308",
    "(1e308 * 10.0 - 1e308 * 10.0)",
];
const AWKWARD_STRINGS: [&str; 6] = [
    "\"\"",
    "\" \"",
    "\"é\"",
    "\"a🙂ß\"",
    "\"-0\"",
    "\"%9999s{(\"",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Word,
    Number,
    Text,
    Sign,
    Space,
}

#[derive(Clone)]
struct Token {
    kind: Kind,
    range: Range<usize>,
}

struct Script {
    text: String,
    tokens: Vec<Token>,
}

pub struct Corpus(Vec<Script>);

impl Corpus {
    pub fn of(dialect: &str) -> Result<Self> {
        let wanted = Dialect::from_name(dialect);
        let files = rethrow_tests::files_under(&rethrow_tests::root().join("tests/scripts"));
        let paths = files.filter(|path| wanted.is_some() && Dialect::from_path(path) == wanted);
        let texts = paths.filter_map(|path| fs::read_to_string(path).ok());
        let texts = texts.filter(|text| (1..=LONGEST_SCRIPT).contains(&text.len()));
        let scripts: Vec<Script> = texts.map(Script::new).collect();
        ensure!(
            !scripts.is_empty(),
            "there are no test scripts in `{dialect}`"
        );
        Ok(Self(scripts))
    }

    pub fn input(&self, number: u64) -> Vec<u8> {
        let mut random = Rng::with_seed(number);
        let script = self.any(&mut random);
        // The lesser of two throws favours few changes.
        let throws = [random.usize(..MOST_CHANGES), random.usize(..MOST_CHANGES)];
        let changes = 1 + throws[0].min(throws[1]);
        let edits = (0..changes).map(|_| self.edit(script, &mut random));
        let mut edits: Vec<_> = edits.collect();
        edits.sort_by_key(|(range, _)| range.start);
        let mut input = Vec::new();
        let mut copied = 0;
        for (range, replacement) in edits {
            if range.start >= copied {
                input.extend(&script.text.as_bytes()[copied..range.start]);
                input.extend(replacement);
                copied = range.end;
            }
        }
        input.extend(&script.text.as_bytes()[copied..]);
        input
    }

    fn any(&self, random: &mut Rng) -> &Script {
        &self.0[random.usize(..self.0.len())]
    }

    /// A part of the script, and what to put in its place.
    fn edit(&self, script: &Script, random: &mut Rng) -> (Range<usize>, Vec<u8>) {
        let donor = if random.bool() {
            script
        } else {
            self.any(random)
        };
        let kind = [Kind::Text, Kind::Number][usize::from(random.bool())];
        let literal = script.token(Some(kind), random).range;
        let token = script.token(None, random);
        let (line, start) = (script.line(random), token.range.start);
        let (range, text) = match random.u32(..20) {
            0..3 => (literal, pick(&AWKWARD_NUMBERS, random)),
            3..5 => (literal, pick(&AWKWARD_STRINGS, random)),
            5..7 => (literal, script.slice(Some(Kind::Word), random)),
            7..11 => (token.range, donor.slice(Some(token.kind), random)),
            11..14 => (line.start..line.start, &donor.text[donor.line(random)]),
            14 => (line, &donor.text[donor.line(random)]),
            15 => (line, ""),
            16 => (token.range, ""),
            17 => (start..start, donor.slice(None, random)),
            18 => (start..script.text.len(), ""),
            _ => return (start..start + 1, vec![random.u8(..)]),
        };
        (range, text.into())
    }
}

impl Script {
    fn new(text: String) -> Self {
        let mut tokens = Vec::new();
        let mut start = 0;
        while let Some(first) = text[start..].chars().next() {
            let rest = &text[start + first.len_utf8()..];
            let run =
                |goes_on: fn(char) -> bool| rest.find(|it| !goes_on(it)).unwrap_or(rest.len());
            let (kind, more) = match first {
                '"' => (Kind::Text, rest.find(['"', '\n']).map_or(0, |end| end + 1)),
                '0'..='9' => (Kind::Number, run(|it| it.is_ascii_digit())),
                _ if first.is_alphabetic() => (
                    Kind::Word,
                    run(|it| it.is_alphanumeric() || "_$%".contains(it)),
                ),
                _ if first.is_whitespace() => (Kind::Space, run(char::is_whitespace)),
                _ => (Kind::Sign, 0),
            };
            let end = start + first.len_utf8() + more;
            tokens.push(Token {
                kind,
                range: start..end,
            });
            start = end;
        }
        Self { text, tokens }
    }

    /// A token of this kind, if there is one, and otherwise any.
    fn token(&self, kind: Option<Kind>, random: &mut Rng) -> Token {
        let (before, after) = self.tokens.split_at(random.usize(..self.tokens.len()));
        let suits =
            |token: &&Token| kind.map_or(token.kind != Kind::Space, |kind| token.kind == kind);
        let found = after.iter().chain(before).find(suits);
        found.unwrap_or(&after[0]).clone()
    }

    fn slice(&self, kind: Option<Kind>, random: &mut Rng) -> &str {
        &self.text[self.token(kind, random).range]
    }

    fn line(&self, random: &mut Rng) -> Range<usize> {
        let (before, after) = self.text.split_at(self.token(None, random).range.start);
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        let length = after.find('\n').map_or(after.len(), |end| end + 1);
        start..before.len() + length
    }
}

fn pick(choices: &[&'static str], random: &mut Rng) -> &'static str {
    choices[random.usize(..choices.len())]
}
