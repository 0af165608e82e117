//! The continuous distributions whose quantiles have a closed form.

use super::{Distribution, POSITIVE, Probability, Tail};
use std::f64::consts::PI;

#[derive(Clone, Copy, Debug)]
pub struct Uniform {
    pub min: f64,
    pub max: f64,
}

impl Distribution for Uniform {
    fn is_valid(&self) -> bool {
        self.min <= self.max
    }

    fn support(&self) -> (f64, f64) {
        (self.min, self.max)
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        self.density_within(x).ln()
    }

    fn density_within(&self, _: f64) -> f64 {
        if self.min == self.max { f64::NAN } else { 1.0 / (self.max - self.min) }
    }

    fn split_within(&self, x: f64) -> Probability {
        let (below, above) = ((x - self.min) / (self.max - self.min), (self.max - x) / (self.max - self.min));
        if above < 0.01 { Probability::new(above, Tail::Upper) } else { Probability::new(below, Tail::Lower) }
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        self.min + p.get(Tail::Lower) * (self.max - self.min)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Exponential {
    pub scale: f64,
}

impl Distribution for Exponential {
    fn is_valid(&self) -> bool {
        self.scale >= 0.0
    }

    fn support(&self) -> (f64, f64) {
        POSITIVE
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        -x / self.scale - self.scale.ln()
    }

    fn density_within(&self, x: f64) -> f64 {
        (-x / self.scale).exp() / self.scale
    }

    fn split_within(&self, x: f64) -> Probability {
        Probability::from_ln(-x / self.scale, Tail::Upper)
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        -self.scale * p.ln(Tail::Upper)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Weibull {
    pub shape: f64,
    pub scale: f64,
}

impl Distribution for Weibull {
    fn is_valid(&self) -> bool {
        self.shape > 0.0 && self.scale > 0.0
    }

    fn support(&self) -> (f64, f64) {
        POSITIVE
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        let z = x / self.scale;
        let rise = if self.shape == 1.0 { 0.0 } else { (self.shape - 1.0) * z.ln() };
        (self.shape / self.scale).ln() + rise - z.powf(self.shape)
    }

    fn split_within(&self, x: f64) -> Probability {
        Probability::from_ln(-(x / self.scale).powf(self.shape), Tail::Upper)
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        self.scale * (-p.ln(Tail::Upper)).powf(1.0 / self.shape)
    }
}

fn nearer_tail(z: f64) -> Tail {
    if z < 0.0 { Tail::Lower } else { Tail::Upper }
}

#[derive(Clone, Copy, Debug)]
pub struct Logistic {
    pub location: f64,
    pub scale: f64,
}

impl Distribution for Logistic {
    fn is_valid(&self) -> bool {
        self.scale > 0.0
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        let distance = ((x - self.location) / self.scale).abs();
        -distance - 2.0 * (-distance).exp().ln_1p() - self.scale.ln()
    }

    fn split_within(&self, x: f64) -> Probability {
        let z = (x - self.location) / self.scale;
        Probability::from_ln(-z.abs(), nearer_tail(z)).times(1.0 / (1.0 + (-z.abs()).exp()))
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        let odds = p.get(Tail::Lower) / p.get(Tail::Upper);
        self.location + self.scale * if odds.is_normal() { odds.ln() } else { p.ln(Tail::Lower) - p.ln(Tail::Upper) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Cauchy {
    pub location: f64,
    pub scale: f64,
}

impl Distribution for Cauchy {
    fn is_valid(&self) -> bool {
        self.scale > 0.0
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        -(PI * self.scale).ln() - 2.0 * ((x - self.location) / self.scale).hypot(1.0).ln()
    }

    fn density_within(&self, x: f64) -> f64 {
        1.0 / (PI * self.scale * (1.0 + ((x - self.location) / self.scale).powi(2)))
    }

    fn split_within(&self, x: f64) -> Probability {
        let z = (x - self.location) / self.scale;
        Probability::new((1.0 / z.abs()).atan() / PI, nearer_tail(z))
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        let tail = p.smaller_tail();
        let distance = match p.get(tail) {
            0.25 => 1.0,
            near @ 0.25.. => (PI * (0.5 - near)).tan(),
            far => 1.0 / (PI * far).tan(),
        };
        self.location + self.scale * if tail == Tail::Lower { -distance } else { distance }
    }
}
