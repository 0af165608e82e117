//! Finding the name that a mistyped one was meant to be.

/// The candidate that differs least from `wanted`, if by no more than case and a slip or two.
pub fn nearest<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = wanted.to_lowercase();
    let allowed = match lower.chars().count() {
        0..=2 => 0,
        3..=6 => 1,
        _ => 2,
    };
    let close =
        candidates.into_iter().filter(|name| *name != wanted && name.len().abs_diff(wanted.len()) <= 2 * allowed);
    let scored = close.map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name));
    scored.filter(|entry| entry.0 <= allowed).min_by_key(|entry| entry.0).map(|entry| entry.1)
}

/// `did you mean ...?`, if there is a near name.
pub fn suggestion<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(wanted, candidates).map(|name| format!("did you mean `{name}`?"))
}
