//! What the minimisers share, and the search along one variable.

/// A function to minimise.
pub trait Objective {
    type Error;

    fn value(&mut self, x: &[f64]) -> Result<f64, Self::Error>;

    fn gradient(&mut self, x: &[f64]) -> Result<Vec<f64>, Self::Error>;
}

/// When to stop.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub iterations: usize,
    /// A value that is low enough.
    pub absolute: f64,
    /// The relative gain that is not worth another step.
    pub relative: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    SmallGain,
    SmallGradient,
    SmallStep,
    IterationLimit,
    /// The simplex stopped shrinking.
    Degenerate,
    /// No lower point was found along a direction of descent.
    NoDescent,
    /// The steps keep being as long as allowed.
    Diverging,
}

#[derive(Clone, Debug)]
pub struct Minimum {
    pub x: Vec<f64>,
    pub value: f64,
    pub evaluations: usize,
    /// How often the gradient was asked for.
    pub gradients: usize,
    pub ending: Ending,
}

/// The place of a minimum between two limits, by golden sections and parabolas (Brent 1973).
pub fn along_interval<E>(
    mut f: impl FnMut(f64) -> Result<f64, E>,
    mut lower: f64,
    mut upper: f64,
    tolerance: f64,
) -> Result<f64, E> {
    let golden = (3.0 - 5.0_f64.sqrt()) * 0.5;
    // The best place, the second best, and the one before that.
    let mut x = lower + golden * (upper - lower);
    let mut fx = f(x)?;
    let (mut w, mut v, mut fw, mut fv) = (x, x, fx, fx);
    let (mut step, mut earlier_step) = (0.0_f64, 0.0_f64);
    loop {
        let (middle, least) = ((lower + upper) * 0.5, f64::EPSILON.sqrt() * x.abs() + tolerance / 3.0);
        if (x - middle).abs() <= 2.0 * least - (upper - lower) * 0.5 || middle.is_nan() {
            return Ok(x);
        }
        let (mut p, mut q, mut reference) = (0.0, 0.0, 0.0);
        if earlier_step.abs() > least {
            let (r, s) = ((x - w) * (fx - fv), (x - v) * (fx - fw));
            (p, q) = ((x - v) * s - (x - w) * r, (s - r) * 2.0);
            (p, q) = if q > 0.0 { (-p, q) } else { (p, -q) };
            (reference, earlier_step) = (earlier_step, step);
        }
        if p.abs() < (q * 0.5 * reference).abs() && p > q * (lower - x) && p < q * (upper - x) {
            step = p / q;
            if x + step - lower < 2.0 * least || upper - (x + step) < 2.0 * least {
                step = if x < middle { least } else { -least };
            }
        } else {
            earlier_step = if x < middle { upper - x } else { lower - x };
            step = golden * earlier_step;
        }
        let u = x + if step.abs() >= least {
            step
        } else if step > 0.0 {
            least
        } else {
            -least
        };
        let fu = f(u)?;
        if fu <= fx {
            *if u < x { &mut upper } else { &mut lower } = x;
            (v, fv, w, fw, x, fx) = (w, fw, x, fx, u, fu);
        } else {
            *if u < x { &mut lower } else { &mut upper } = u;
            if fu <= fw || w == x {
                (v, fv, w, fw) = (w, fw, u, fu);
            } else if fu <= fv || v == x || v == w {
                (v, fv) = (u, fu);
            }
        }
    }
}

/// `x` with one coordinate replaced.
pub fn moved(x: &[f64], at: usize, to: f64) -> Vec<f64> {
    let mut x = x.to_vec();
    x[at] = to;
    x
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
