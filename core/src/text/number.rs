//! Numbers as C's `printf` writes them. Infinities and NaN are left to the caller, since every
//! dialect spells them differently.

/// `%.{precision}g`.
pub fn general(number: f64, precision: usize) -> String {
    let precision = precision.max(1);
    let (mantissa, exponent) = scientific(number, precision - 1);
    if exponent < -4 || exponent >= precision as i32 {
        return with_exponent(without_trailing_zeros(&mantissa), exponent);
    }
    let decimals = (precision as i32 - 1 - exponent) as usize;
    without_trailing_zeros(&format!("{number:.decimals$}")).to_owned()
}

/// `%.{decimals}e`.
pub fn exponential(number: f64, decimals: usize) -> String {
    let (mantissa, exponent) = scientific(number, decimals);
    with_exponent(&mantissa, exponent)
}

fn scientific(number: f64, decimals: usize) -> (String, i32) {
    let text = format!("{number:.decimals$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), exponent.parse().unwrap_or(0))
}

fn with_exponent(mantissa: &str, exponent: i32) -> String {
    format!("{mantissa}e{exponent:+03}")
}

fn without_trailing_zeros(digits: &str) -> &str {
    if !digits.contains('.') {
        return digits;
    }
    digits.trim_end_matches('0').trim_end_matches('.')
}
