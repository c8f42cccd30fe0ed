//! Which words are keywords.

use super::Token;

/// The length of `ENDFUNCTION`.
const LONGEST_KEYWORD: usize = 11;

impl Token<'_> {
    pub fn keyword(word: &str) -> Option<Self> {
        let mut buffer = [0; LONGEST_KEYWORD];
        let upper = buffer.get_mut(..word.len())?;
        upper.copy_from_slice(word.as_bytes());
        upper.make_ascii_uppercase();
        Some(match &*upper {
            b"AND" => Self::And,
            b"AS" => Self::As,
            b"AUTHOR" => Self::Author,
            b"BEGIN" => Self::Begin,
            b"BREAK" => Self::Break,
            b"CASE" => Self::Case,
            b"CATCH" => Self::Catch(None),
            b"CLASS" => Self::Class,
            b"CONTINUE" => Self::Continue,
            b"DESCRIBE" => Self::Describe,
            b"DIM" => Self::Dim,
            b"DO" | b"ENDFOR" | b"FOREACH" => Self::Invalid,
            b"EACH" => Self::Each,
            b"ELSE" => Self::Else,
            b"END" | b"ENDBLOCK" | b"ENDIF" | b"ENDWHILE" => Self::End,
            b"ENDFUNC" | b"ENDFUNCTION" | b"ENDSUB" => Self::End,
            b"EVAL" => Self::Eval,
            b"EXEC" => Self::Exec,
            b"EXIT" => Self::Exit,
            b"EXPORTENV" | b"SETENV" => Self::Setenv,
            b"FALSE" => Self::False,
            b"FINALLY" => Self::Finally,
            b"FOR" => Self::For,
            b"FUNC" | b"FUNCTION" => Self::Func,
            b"GOSUB" => Self::Gosub,
            b"GOTO" => Self::Goto,
            b"IF" => Self::If,
            b"IN" => Self::In,
            b"IS" => Self::Is,
            b"LABEL" => Self::Label,
            b"LET" => Self::Let,
            b"MOD" => Self::Mod,
            b"NEW" => Self::New,
            b"NEXT" => Self::Next,
            b"NOT" => Self::Not,
            b"NULL" => Self::Null,
            b"OR" => Self::Or,
            b"PRINT" => Self::Print,
            b"PRINTLN" => Self::Println,
            b"RAISE" => Self::Raise,
            b"RETURN" => Self::Return,
            b"SELECT" => Self::Select,
            b"SHELL" => Self::Shell,
            b"STEP" => Self::Step,
            b"STOP" => Self::Stop,
            b"SUB" => Self::Sub,
            b"THEN" => Self::Then,
            b"TO" => Self::To,
            b"TRUE" => Self::True,
            b"TRY" => Self::Try,
            b"TYPE" => Self::Type,
            b"WHILE" => Self::While,
            b"WITH" => Self::With,
            _ => return None,
        })
    }

    /// The one token that `END` makes with the word after it.
    pub fn end_of(word: &str) -> Option<Self> {
        match Self::keyword(word) {
            Some(Self::If | Self::While) => Some(Self::EndBlock),
            Some(Self::Func | Self::Sub) => Some(Self::EndFunc),
            Some(Self::Select) => Some(Self::EndSelect),
            Some(Self::Try) => Some(Self::EndTry),
            Some(Self::Type) => Some(Self::EndType),
            Some(Self::With) => Some(Self::EndWith),
            _ => word.eq_ignore_ascii_case("BLOCK").then_some(Self::EndBlock),
        }
    }

    /// Whether this keyword is an ordinary name after a dot.
    pub fn can_name_member(self) -> bool {
        use Token::*;
        !matches!(
            self,
            Select | Case | Is | Try | Catch(_) | Finally | Raise | Stop | Type
        )
    }
}
