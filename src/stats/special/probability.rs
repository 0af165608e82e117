//! A probability that keeps its digits in both tails, and beyond the range of a double.

use std::f64::consts::LN_2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tail {
    /// At most the value.
    Lower,
    /// Above the value.
    Upper,
}

impl Tail {
    pub fn opposite(self) -> Tail {
        if self == Tail::Lower { Tail::Upper } else { Tail::Lower }
    }
}

/// `ln(1 - exp(x))`, for negative `x` (Mächler 2012).
pub fn ln_one_minus_exp(x: f64) -> f64 {
    if x > -LN_2 { (-x.exp_m1()).ln() } else { (-x.exp()).ln_1p() }
}

/// How a value splits a distribution. One tail is stored, as `factor * exp(exponent)`; the other follows from it.
#[derive(Clone, Copy, Debug)]
pub struct Probability {
    tail: Tail,
    factor: f64,
    exponent: f64,
}

impl Probability {
    /// Nothing lies at or below the value.
    pub const NONE_BELOW: Probability = Probability::new(0.0, Tail::Lower);
    pub const ALL_BELOW: Probability = Probability::new(0.0, Tail::Upper);
    pub const UNDEFINED: Probability = Probability::new(f64::NAN, Tail::Lower);

    pub const fn new(p: f64, tail: Tail) -> Probability {
        Probability { tail, factor: p, exponent: 0.0 }
    }

    pub fn from_ln(ln_p: f64, tail: Tail) -> Probability {
        Probability { tail, factor: 1.0, exponent: ln_p }
    }

    /// For a distribution that has all its mass at `point`.
    pub fn step(x: f64, point: f64) -> Probability {
        if x < point { Probability::NONE_BELOW } else { Probability::ALL_BELOW }
    }

    /// The stored tail, times `factor`.
    pub fn times(self, factor: f64) -> Probability {
        Probability { factor: self.factor * factor, ..self }
    }

    /// With the tails exchanged.
    pub fn mirrored(self) -> Probability {
        Probability { tail: self.tail.opposite(), ..self }
    }

    /// The same probability, stored as the given tail.
    pub fn stored_as(self, tail: Tail) -> Probability {
        if tail == self.tail { self } else { Probability::new(self.get(tail), tail) }
    }

    /// Whether `tail` is known to full precision, rather than as one less the other.
    pub fn is_stored_as(self, tail: Tail) -> bool {
        tail == self.tail || self.exponent != 0.0
    }

    pub fn get(self, tail: Tail) -> f64 {
        match (tail == self.tail, self.exponent == 0.0) {
            (true, true) => self.factor,
            (true, false) => self.factor * self.exponent.exp(),
            (false, true) => 1.0 - self.factor,
            (false, false) if self.factor == 1.0 => 0.0 - self.exponent.exp_m1(),
            (false, false) => 1.0 - self.factor * self.exponent.exp(),
        }
    }

    pub fn ln(self, tail: Tail) -> f64 {
        match tail == self.tail {
            true => self.factor.ln() + self.exponent,
            false if self.factor == 1.0 => ln_one_minus_exp(self.exponent),
            false => (-self.get(self.tail)).ln_1p(),
        }
    }

    pub fn smaller_tail(self) -> Tail {
        if self.get(self.tail) <= 0.5 { self.tail } else { self.tail.opposite() }
    }

    pub fn is_valid(self) -> bool {
        self.factor >= 0.0 && self.exponent <= 0.0 && self.factor <= 1.0
    }

    /// The tail that holds exactly nothing, if one does.
    pub fn empty_tail(self) -> Option<Tail> {
        if self.factor == 0.0 || self.exponent == f64::NEG_INFINITY {
            Some(self.tail)
        } else {
            (self.factor == 1.0 && self.exponent == 0.0).then(|| self.tail.opposite())
        }
    }
}
