//! Drawing from the hypergeometric distribution (Kachitvichyanukul and Schmeiser 1985).

use super::{Draw, Generator};
use crate::stats::distributions::{Distribution, Hypergeometric};

/// Algorithm HIN: inversion, walking up from the least value.
fn by_inversion(urn: Hypergeometric, generator: &mut Generator) -> f64 {
    let (least, greatest) = urn.support();
    let first = urn.density(least);
    loop {
        let (mut u, mut count, mut term) = (generator.uniform(), least, first);
        while count <= greatest && term > 0.0 {
            if u <= term {
                return count;
            }
            u -= term;
            term *= (urn.white - count) * (urn.drawn - count) / ((count + 1.0) * (urn.black - urn.drawn + count + 1.0));
            count += 1.0;
        }
    }
}

/// Algorithm H2PE: rejection from a rectangle with exponential tails.
fn by_rejection(urn: Hypergeometric, mode: f64, generator: &mut Generator) -> f64 {
    let Hypergeometric { white, black, drawn } = urn;
    let total = white + black;
    let sd = ((total - drawn) * drawn * white * black / (total - 1.0) / total / total).sqrt();
    let radius = (1.5 * sd).floor() + 0.5;
    let (left, right) = (mode - radius + 0.5, mode + radius + 0.5);
    let ln_peak = urn.ln_density(mode);
    let height = |count: f64| (urn.ln_density(count) - ln_peak).exp();
    let left_rate = -(left * (black - drawn + left) / (white - left + 1.0) / (drawn - left + 1.0)).ln();
    let right_rate = -((white - right + 1.0) * (drawn - right + 1.0) / right / (black - drawn + right)).ln();
    let body = 2.0 * radius;
    let with_left = body + height(left) / left_rate;
    let area = with_left + height(right - 1.0) / right_rate;
    loop {
        let (u, v) = (generator.uniform() * area, generator.uniform());
        let (x, v) = match u {
            _ if u < body => (left + u, v),
            _ if u <= with_left => (left + v.ln() / left_rate, v * (u - body) * left_rate),
            _ => (right - v.ln() / right_rate, v * (u - with_left) * right_rate),
        };
        if v <= height(x.trunc()) {
            return x.trunc() + 0.0;
        }
    }
}

impl Draw for Hypergeometric {
    fn draw(&self, generator: &mut Generator) -> f64 {
        let (white, black, drawn) = (self.white.round(), self.black.round(), self.drawn.round());
        if !(Hypergeometric { white, black, drawn }).is_valid() {
            return f64::NAN;
        }
        // The algorithms count the rarer colour, in the smaller of the drawn and the remaining balls.
        let total = white + black;
        let urn = Hypergeometric { white: white.min(black), black: white.max(black), drawn: drawn.min(total - drawn) };
        let (least, greatest) = urn.support();
        let mode = ((urn.drawn + 1.0) * (urn.white + 1.0) / (total + 2.0)).floor();
        let count = match mode - least {
            _ if least == greatest => least,
            ..10.0 => by_inversion(urn, generator),
            _ => by_rejection(urn, mode, generator),
        };
        let rarer_drawn = if 2.0 * drawn >= total { urn.white - count } else { count };
        if white > black { drawn - rarer_drawn } else { rarer_drawn }
    }
}
