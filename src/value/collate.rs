//! The order of text in an English locale: punctuation, then digits, then a A b B, with accents breaking ties.
//!
//! This is the Unicode collation algorithm's three levels, with the root weights for ASCII.

use crate::interrupt::checkpoint;
use std::cmp::Ordering;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const ASCII_ORDER: &[u8] = b"\t\n\x0b\x0c\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz";

const ASCII_WEIGHTS: [u8; 128] = {
    let mut weights = [0; 128];
    let mut rank = 0;
    while rank < ASCII_ORDER.len() {
        weights[ASCII_ORDER[rank] as usize] = rank as u8 + 1;
        weights[ASCII_ORDER[rank].to_ascii_uppercase() as usize] = rank as u8 + 1;
        rank += 1;
    }
    weights
};

/// Accents in the order in which they sort: acute, grave, breve, circumflex, caron, ring, diaeresis, tilde.
const ACCENTS: &str = "\u{301}\u{300}\u{306}\u{302}\u{30c}\u{30a}\u{308}\u{303}";

#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    letters: Vec<u32>,
    accents: Vec<u32>,
    capitals: Vec<bool>,
}

/// Leaves room between the ASCII weights for other symbols, which sort before digits.
fn weight(c: char) -> u32 {
    const STEP: u32 = 1 << 21;
    match ASCII_WEIGHTS.get(c as usize) {
        Some(&rank) => u32::from(rank) * STEP,
        None if c.is_alphanumeric() => 128 * STEP + c as u32,
        None => u32::from(ASCII_WEIGHTS[b'~' as usize]) * STEP + c as u32,
    }
}

fn key(text: &str) -> Key {
    let mut key = Key::default();
    for c in text.nfd() {
        if is_combining_mark(c) {
            key.accents.push(ACCENTS.chars().position(|accent| accent == c).map_or(c as u32, |rank| rank as u32 + 1));
            continue;
        }
        let lower = c.to_lowercase().next().unwrap_or(c);
        let ligatures = [('ß', "ss"), ('æ', "ae"), ('œ', "oe"), ('ø', "o"), ('ł', "l"), ('đ', "d")];
        match ligatures.iter().find(|entry| entry.0 == lower) {
            Some((_, letters)) => key.letters.extend(letters.chars().map(weight)),
            None => key.letters.push(weight(lower)),
        }
        key.accents.push(u32::from(ligatures.iter().any(|entry| entry.0 == lower)));
        key.capitals.push(c != lower);
    }
    key
}

pub fn collate(a: &str, b: &str) -> Ordering {
    checkpoint();
    if !(a.is_ascii() && b.is_ascii()) {
        return key(a).cmp(&key(b)).then_with(|| a.cmp(b));
    }
    let rank = |byte: u8| ASCII_WEIGHTS[usize::from(byte)];
    // Small letters have the larger codes, and come first.
    a.bytes().map(rank).cmp(b.bytes().map(rank)).then_with(|| b.cmp(a))
}
