//! The number at the start of a text, as BASIC's `VAL` reads it.

/// The longest start of `text` that is a decimal number: a sign, digits with at most one point, and
/// an exponent.
pub fn leading_float(text: &str) -> Option<f64> {
    let rest = after_digits(after_sign(text));
    let rest = rest.strip_prefix('.').map_or(rest, after_digits);
    let exponent = rest.strip_prefix(['e', 'E']).map(after_sign);
    let rest = exponent
        .filter(|digits| digits.starts_with(|it: char| it.is_ascii_digit()))
        .map_or(rest, after_digits);
    text[..text.len() - rest.len()].parse().ok()
}

fn after_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn after_digits(text: &str) -> &str {
    text.trim_start_matches(|it: char| it.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::leading_float;

    #[test]
    fn stops_at_what_cannot_continue_the_number() {
        assert_eq!(leading_float("-1.5e2x"), Some(-150.0));
        assert_eq!(leading_float("2e+"), Some(2.0));
        assert_eq!(leading_float(".5.5"), Some(0.5));
        assert_eq!(leading_float("-.e1"), None);
        assert_eq!(leading_float("inf"), None);
    }
}
