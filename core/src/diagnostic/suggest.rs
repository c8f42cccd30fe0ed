//! "Did you mean ...?"

/// Longer names are not typing mistakes, and comparing them takes quadratic time.
const LONGEST_NAME: usize = 64;

/// The known name that an unknown one is most likely a misspelling of.
pub fn nearest<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if unknown.len() > LONGEST_NAME {
        return None;
    }
    let folded = unknown.to_lowercase();
    let tolerance = (folded.chars().count() + 1) / 3;
    known
        .into_iter()
        .filter(|name| *name != unknown && name.len().abs_diff(unknown.len()) <= tolerance)
        .map(|name| (strsim::osa_distance(&folded, &name.to_lowercase()), name))
        .filter(|(distance, _)| *distance <= tolerance)
        .min()
        .map(|(_, name)| name)
}
