//! The normal and log-normal distributions.

use super::{Distribution, POSITIVE, Probability, Tail, ln_spike};
use crate::stats::special::LN_SQRT_2PI;
use std::f64::consts::FRAC_1_SQRT_2;

const ONE_OVER_SQRT_2PI: f64 = 0.398_942_280_401_432_7;

#[derive(Clone, Copy, Debug)]
pub struct Normal {
    pub mean: f64,
    pub sd: f64,
}

impl Normal {
    pub const STANDARD: Normal = Normal { mean: 0.0, sd: 1.0 };
}

/// The upper tail over the density, for `z` above 30, by Laplace's continued fraction.
fn mills_ratio(z: f64) -> f64 {
    1.0 / (1..=8).rev().fold(z, |rest, k| z + f64::from(k) / rest)
}

// The coefficients of Cody (1993, ACM Algorithm 715): between the quartiles, and from there to the square root of 32.
const INNER_AREA: [[f64; 5]; 2] = [
    [0.06568233791820745, 2.2352520354606837, 161.02823106855587, 1067.6894854603709, 18154.98125334356],
    [1.0, 47.202581904688245, 976.0985517377767, 10260.932208618979, 45507.78933502673],
];
const OUTER_AREA: [[f64; 9]; 2] = [
    [
        1.0765576773720192e-08,
        0.39894151208813466,
        8.883149794388377,
        93.50665613217785,
        597.2702763948002,
        2494.5375852903726,
        6848.190450536283,
        11602.65143764735,
        9842.714838383978,
    ],
    [
        1.0,
        22.266688044328117,
        235.387901782625,
        1519.3775994075547,
        6485.558298266761,
        18615.571640885097,
        34900.95272114598,
        38912.00328609327,
        19685.429676859992,
    ],
];

fn standard_split(z: f64) -> Probability {
    let (tail, distance) = (if z < 0.0 { Tail::Lower } else { Tail::Upper }, z.abs());
    if distance <= 0.674_489_75 {
        let (above, below) = rational(z * z, INNER_AREA);
        Probability::new(0.5 + z * above / below, Tail::Lower)
    } else if z * z <= 32.0 {
        // The square of a multiple of 1/16 is exact, so the exponential loses no digits.
        let (coarse, (above, below)) = (f64::from((distance * 16.0) as i32) / 16.0, rational(distance, OUTER_AREA));
        let height = (-0.5 * coarse * coarse).exp() * (-0.5 * (distance - coarse) * (distance + coarse)).exp();
        Probability::new(height * (above / below), tail)
    } else if distance < 37.0 {
        Probability::new(0.5 * libm::erfc(distance * FRAC_1_SQRT_2), tail)
    } else {
        Probability::from_ln(-0.5 * z * z, tail).times(ONE_OVER_SQRT_2PI * mills_ratio(distance))
    }
}

// The coefficients of AS 241.
const CENTRE: [[f64; 8]; 2] = [
    [
        2509.0809287301227,
        33430.57558358813,
        67265.7709270087,
        45921.95393154987,
        13731.69376550946,
        1971.5909503065513,
        133.14166789178438,
        3.3871328727963665,
    ],
    [
        5226.495278852546,
        28729.085735721943,
        39307.89580009271,
        21213.794301586597,
        5394.196021424751,
        687.1870074920579,
        42.31333070160091,
        1.0,
    ],
];
const NEAR: [[f64; 8]; 2] = [
    [
        0.0007745450142783414,
        0.022723844989269184,
        0.2417807251774506,
        1.2704582524523684,
        3.6478483247632045,
        5.769497221460691,
        4.630337846156546,
        1.4234371107496835,
    ],
    [
        1.0507500716444169e-09,
        0.0005475938084995345,
        0.015198666563616457,
        0.14810397642748008,
        0.6897673349851,
        1.6763848301838038,
        2.053191626637759,
        1.0,
    ],
];
const FAR: [[f64; 8]; 2] = [
    [
        2.0103343992922881e-07,
        2.7115555687434876e-05,
        0.0012426609473880784,
        0.026532189526576124,
        0.29656057182850487,
        1.7848265399172913,
        5.463784911164114,
        6.657904643501103,
    ],
    [
        2.0442631033899397e-15,
        1.421511758316446e-07,
        1.8463183175100548e-05,
        0.0007868691311456133,
        0.014875361290850615,
        0.1369298809227358,
        0.599832206555888,
        1.0,
    ],
];

/// A ratio of polynomials, each given from its highest power down.
#[inline(always)]
fn rational<const N: usize>(x: f64, [numerator, denominator]: [[f64; N]; 2]) -> (f64, f64) {
    let horner = |coefficients: [f64; N]| coefficients[1..].iter().fold(coefficients[0], |sum, c| sum * x + c);
    (horner(numerator), horner(denominator))
}

/// The distance from the mean beyond which the log probability is `ln_p`, at most ln 0.075 (Wichura 1988, AS 241).
fn tail_distance(ln_p: f64) -> f64 {
    let r = (-ln_p).sqrt();
    if r > 27.0 {
        let improve = |z: f64, _| std::f64::consts::SQRT_2 * (mills_ratio(z).ln() - LN_SQRT_2PI - ln_p).sqrt();
        return (0..6).fold(std::f64::consts::SQRT_2 * r, improve);
    }
    let (above, below) = if r <= 5.0 { rational(r - 1.6, NEAR) } else { rational(r - 5.0, FAR) };
    above / below
}

/// The standard normal quantile of a lower-tail probability strictly between 0 and 1 (Wichura 1988, AS 241).
#[inline]
pub fn standard_normal_quantile(p: f64) -> f64 {
    let q = p - 0.5;
    if q.abs() > 0.425 {
        return tail_distance(if q < 0.0 { p } else { 1.0 - p }.ln()).copysign(q);
    }
    central_quantile(q)
}

/// At a probability `q` above one half.
#[inline(always)]
fn central_quantile(q: f64) -> f64 {
    let (above, below) = rational(0.180625 - q * q, CENTRE);
    q * above / below
}

/// The same for several probabilities: all as if they were central, in vector registers, and then the others again.
pub fn standard_normal_quantiles(probabilities: &[f64], quantiles: &mut [f64]) {
    crate::stats::kernels::vectorized(
        #[inline(always)]
        || {
            for (z, p) in quantiles.iter_mut().zip(probabilities) {
                *z = central_quantile(p - 0.5);
            }
        },
    );
    for (quantiles, probabilities) in quantiles.chunks_mut(64).zip(probabilities.chunks(64)) {
        let outer = |(at, p): (usize, &f64)| u64::from((p - 0.5).abs() > 0.425) << at;
        let mut pending: u64 = probabilities.iter().take(quantiles.len()).enumerate().map(outer).sum();
        while pending != 0 {
            let at = pending.trailing_zeros() as usize;
            quantiles[at] = standard_normal_quantile(probabilities[at]);
            pending &= pending - 1;
        }
    }
}

impl Distribution for Normal {
    fn is_valid(&self) -> bool {
        self.sd >= 0.0 && !self.mean.is_nan()
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        let z = (x - self.mean) / self.sd;
        if self.sd == 0.0 { ln_spike(x, self.mean) } else { -(LN_SQRT_2PI + 0.5 * z * z + self.sd.ln()) }
    }

    fn density_within(&self, x: f64) -> f64 {
        let z = (x - self.mean) / self.sd;
        if self.sd == 0.0 { ln_spike(x, self.mean).exp() } else { ONE_OVER_SQRT_2PI * (-0.5 * z * z).exp() / self.sd }
    }

    fn split_within(&self, x: f64) -> Probability {
        if self.sd == 0.0 { Probability::step(x, self.mean) } else { standard_split((x - self.mean) / self.sd) }
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        let tail = p.smaller_tail();
        let z = match p.get(tail) {
            0.075.. => standard_normal_quantile(p.get(Tail::Lower)),
            _ if tail == Tail::Lower => -tail_distance(p.ln(tail)),
            _ => tail_distance(p.ln(tail)),
        };
        self.mean + self.sd * z
    }
}

/// The distribution whose logarithm is the given normal one.
#[derive(Clone, Copy, Debug)]
pub struct LogNormal(pub Normal);

impl Distribution for LogNormal {
    fn is_valid(&self) -> bool {
        self.0.is_valid()
    }

    fn support(&self) -> (f64, f64) {
        POSITIVE
    }

    fn ln_density_within(&self, x: f64) -> f64 {
        if x == 0.0 { f64::NEG_INFINITY } else { self.0.ln_density_within(x.ln()) - x.ln() }
    }

    fn split_within(&self, x: f64) -> Probability {
        self.0.split_within(x.ln())
    }

    fn inverse_within(&self, p: Probability) -> f64 {
        self.0.inverse_within(p).exp()
    }
}
