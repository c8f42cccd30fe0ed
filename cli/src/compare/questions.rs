//! The questions of the matrix. Each has a probe for every dialect in the folder `probes`.
//!
//! A probe prints its own answer. One for a dialect that lacks the feature still tries it, under a
//! first line that says what is lacking, and so it is the parser that says no.

pub struct Question {
    pub topic: &'static str,
    /// Also the name of its probes, without their extension.
    pub name: &'static str,
    pub text: &'static str,
    /// Each with its extension.
    probes: &'static [(&'static str, &'static str)],
}

impl Question {
    pub fn probe(&self, extension: &str) -> Option<&'static str> {
        let found = self.probes.iter().find(|(other, _)| *other == extension);
        found.map(|(_, text)| *text)
    }
}

/// Builds the probes into the binary, which only a macro can do by name.
macro_rules! questions {
    ($($topic:literal { $($name:literal: $text:literal,)* })*) => {
        &[$($(Question {
            topic: $topic,
            name: $name,
            text: $text,
            probes: questions!($name in "basil", "brs", "muse", "rhai", "bas"),
        },)*)*]
    };
    ($name:literal in $($extension:literal),*) => {
        &[$(($extension, include_str!(concat!("../../probes/", $name, ".", $extension)))),*]
    };
}

pub static QUESTIONS: &[Question] = questions! {
    "Faults" {
        "divide-by-zero": "What does an integer divided by zero give?",
        "float-by-zero": "What does a float divided by zero give?",
        "overflow": "What is the largest integer plus one?",
        "index-out-of-range": "What does an index past the end give?",
        "negative-index": "What does index -1 of 1, 2, 3 give?",
        "missing-key": "What does a missing key give?",
        "member-of-nil": "What does a member of nil give?",
        "type-mismatch": "What is a string minus a number?",
        "undefined-variable": "What is an unknown variable plus one?",
        "undefined-function": "What does calling an unknown function do?",
        "too-few-arguments": "What does a call with too few arguments do?",
        "fault-in-a-call": "What does a caller catch when its callee faults?",
        "runaway-recursion": "What does runaway recursion do?",
    }
    "Throwing" {
        "throw-string": "What is caught when a string is thrown?",
        "throw-number": "What is caught when 42 is thrown?",
        "throw-map": "What is caught when a map is thrown?",
        "throw-nil": "What is caught when nil is thrown?",
        "line-of-fault": "Can a handler tell the line of a fault?",
    }
    "Handling" {
        "throw-in-handler": "Where does a throw inside a handler go?",
        "unmatched-catch": "What does a handler for some other exception do?",
        "after-the-handler": "Is the exception still there after its handler?",
        "value-of-try": "What is a try worth when its handler gives 2?",
        "try-without-handler": "What does a try with no handler do?",
        "resume-next": "Can a handler go on after the statement that failed?",
        "resume-same": "Can a handler mend the cause and try again?",
        "exit-in-try": "What runs after the script exits inside a try?",
    }
    "Rethrowing" {
        "bare-rethrow": "What does a bare throw in a handler do?",
        "rethrow-backtrace": "Line 2 throws and line 8 rethrows. Which is remembered?",
        "rethrow-after-change": "What is rethrown after the handler assigns to its variable?",
    }
    "Cleaning up" {
        "cleanup-on-return": "Does cleanup run on a return?",
        "cleanup-on-break": "Does cleanup run on a break?",
        "throw-in-cleanup": "Which exception wins when cleanup throws too?",
    }
    "Failing" {
        "uncaught-throw": "How is an uncaught throw reported?",
        "uncaught-fault": "How is an uncaught fault reported?",
    }
};
