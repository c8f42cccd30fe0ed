//! Puts each question to each dialect, by running a probe. These types are also its JSON format.

use anyhow::{Context, Result};
use rethrow_core::language::Language;
use rethrow_core::vm::Limits;
use rethrow_dialects::Dialect;
use serde::Serialize;

use super::comparison::languages_with_rules;
use super::questions::{self, QUESTIONS};
use super::report::SCHEMA;
use super::stage::{Run, Stage};
use super::step::Ending;
use crate::shell::load;

/// Follows the comment mark on the first line of a probe that tries what its dialect lacks.
const LACKS: &str = "Not expressible: ";

#[derive(Serialize)]
pub struct Matrix {
    pub schema: u32,
    pub compares: &'static str,
    pub dialects: Vec<Heading>,
    pub questions: Vec<Question>,
}

#[derive(Serialize)]
pub struct Heading {
    pub name: &'static str,
    pub title: &'static str,
}

#[derive(Serialize)]
pub struct Question {
    pub name: &'static str,
    pub topic: &'static str,
    pub text: &'static str,
    /// In the order of the dialects.
    pub answers: Vec<Answer>,
}

#[derive(Serialize)]
pub struct Answer {
    pub dialect: &'static str,
    pub kind: AnswerKind,
    pub text: String,
    pub probe: Probe,
    pub output: String,
    pub outcome: Option<Ending>,
    pub rejection: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum AnswerKind {
    Ran,
    /// The dialect finds the mistake before running.
    Rejected,
    /// The dialect has no way to ask this: the probe's attempt is rejected.
    Inexpressible,
}

#[derive(Serialize)]
pub struct Probe {
    pub name: String,
    pub text: &'static str,
}

pub fn question_names() -> impl Iterator<Item = &'static str> {
    QUESTIONS.iter().map(|question| question.name)
}

impl Matrix {
    /// Answers the questions that are named, or all if none is.
    pub fn new(names: &[String]) -> Result<Self> {
        let languages = languages_with_rules();
        let stage = Stage::new(Limits::default(), false);
        let is_wanted = |it: &&questions::Question| {
            names.is_empty() || names.iter().any(|name| name == it.name)
        };
        let questions = QUESTIONS.iter().filter(is_wanted).map(|question| {
            let answers = languages
                .iter()
                .map(|language| ask(&stage, question, language));
            Ok(Question {
                name: question.name,
                topic: question.topic,
                text: question.text,
                answers: answers.collect::<Result<_>>()?,
            })
        });
        let heading = |language: &&Language| Heading {
            name: language.name,
            title: language.title,
        };
        Ok(Self {
            schema: SCHEMA,
            compares: "matrix",
            dialects: languages.iter().map(heading).collect(),
            questions: questions.collect::<Result<_>>()?,
        })
    }

    pub fn topics(&self) -> impl Iterator<Item = &[Question]> {
        self.questions.chunk_by(|one, next| one.topic == next.topic)
    }
}

fn ask(
    stage: &Stage,
    question: &questions::Question,
    language: &'static Language,
) -> Result<Answer> {
    let name = format!("{}.{}", question.name, language.extension);
    let dialect = Dialect::from_name(language.name);
    let probe = question.probe(language.extension).zip(dialect);
    let (text, dialect) = probe.with_context(|| format!("there is no probe {name}"))?;
    let mut script = load::from_text(&format!("probe.{}", language.extension), text, dialect)?;
    let mut answer = Answer {
        dialect: language.name,
        kind: AnswerKind::Ran,
        text: String::new(),
        probe: Probe { name, text },
        output: String::new(),
        outcome: None,
        rejection: None,
    };
    match script.read(stage.files()).lowered {
        Ok(program) => {
            let run = stage.run(&script, &program, language);
            answer.output = String::from_utf8_lossy(&run.output).into();
            answer.text = retold(&answer.output, &run);
            answer.outcome = Some(run.ending);
        }
        Err(errors) => {
            let message = errors.first().map_or("", |error| &error.message);
            let lack = text.lines().next().and_then(|line| line.split_once(LACKS));
            (answer.kind, answer.text) = match lack {
                Some((_, lack)) => (
                    AnswerKind::Inexpressible,
                    format!("not expressible: {lack}"),
                ),
                None => (
                    AnswerKind::Rejected,
                    format!("rejected before running: {message}"),
                ),
            };
            answer.rejection = Some(message.into());
        }
    }
    Ok(answer)
}

/// What a probe printed, and how it ended unless that was well, as one line.
fn retold(output: &str, run: &Run) -> String {
    const MOST_REPORT_LINES: usize = 5;
    let squeezed = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut parts: Vec<String> = output.lines().map(squeezed).collect();
    let ending = &run.ending;
    if let (None, Some(report)) = (&ending.limit, &ending.report) {
        // A report's listing of the probe would crowd out what it says.
        let probe = &run.files[0].text;
        let is_listing = |line: &&str| probe.lines().any(|it| !it.is_empty() && line.ends_with(it));
        let lines = report.lines().filter(|it| !is_listing(it));
        let mut lines: Vec<_> = lines.map(squeezed).collect();
        if lines.len() > MOST_REPORT_LINES {
            lines.truncate(MOST_REPORT_LINES);
            lines.push("…".into());
        }
        parts.push(format!("fails with “{}”", lines.join(" ⏎ ")));
    } else if ending.status != 0 {
        parts.push(ending.phrase());
    }
    parts.join("; ")
}
