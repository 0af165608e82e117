//! The equilibria of a system within a box, by Newton's method from many starts, and their stability.

use super::System;
use nalgebra::{Complex, DMatrix, DVector};

pub type Vector = DVector<f64>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stability {
    Stable,
    Unstable,
    Saddle,
    Neutral,
}

#[derive(Clone, Debug)]
pub struct Equilibrium {
    pub state: Vec<f64>,
    pub stability: Stability,
}

#[derive(Clone, Debug, Default)]
pub struct Equilibria {
    /// In ascending order.
    pub isolated: Vec<Equilibrium>,
    /// A point on a curve or surface of equilibria, if there is one.
    pub continuum: Option<Vec<f64>>,
}

/// The bounds of each coordinate; the lower is below the upper.
#[derive(Clone, Debug)]
pub struct Region {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

/// The `index`-th number of van der Corput's sequence in a base.
fn radical_inverse(index: usize, base: usize) -> f64 {
    if index == 0 { 0.0 } else { ((index % base) as f64 + radical_inverse(index / base, base)) / base as f64 }
}

impl Region {
    pub fn width(&self, at: usize) -> f64 {
        self.upper[at] - self.lower[at]
    }

    /// The scale against which small changes of each coordinate are judged.
    pub(super) fn sizes(&self, x: &Vector) -> Vector {
        x.map_with_location(|at, _, x| x.abs().max(1e-3 * self.width(at).min(1e3)))
    }

    pub(super) fn distance(&self, a: &Vector, b: &Vector) -> f64 {
        (a - b).component_div(&self.sizes(a)).amax()
    }

    pub(super) fn clamp(&self, x: &Vector) -> Vector {
        x.map_with_location(|at, _, x| x.clamp(self.lower[at], self.upper[at]))
    }

    /// With each coordinate that is all but zero, or all but on a bound, put exactly there.
    pub(super) fn snapped(&self, x: &Vector, tolerance: f64) -> Vector {
        let sizes = self.sizes(x);
        x.map_with_location(|at, _, x| {
            [0.0, self.lower[at], self.upper[at]]
                .into_iter()
                .find(|mark| (x - mark).abs() <= tolerance * sizes[at])
                .unwrap_or(x)
        })
    }

    /// Halton points that spill onto the faces, and others crowded towards the lower bounds, where populations are small.
    fn starts(&self, count: usize) -> Vec<Vector> {
        let n = self.lower.len();
        let primes: Vec<usize> =
            (2..).filter(|k: &usize| (2..*k).all(|divisor| !k.is_multiple_of(divisor))).take(n).collect();
        let start = |index: usize| {
            let place = |at: usize| match radical_inverse(index / 3, primes[at]) {
                share if index % 3 == 2 => 1e-7_f64.powf(share),
                share if index % 3 == 1 => 1.0 - share,
                share => (1.2 * share - 0.15).clamp(0.0, 1.0),
            };
            Vector::from_fn(n, |at, _| self.lower[at] + self.width(at) * place(at))
        };
        (0..count).map(start).collect()
    }

    /// Points at many distances from `centre` along each axis, to find what lies close by in a wide box.
    fn around(&self, centre: &Vector) -> Vec<Vector> {
        let offsets = || (1..=12).flat_map(|power| [1.0, -1.0].map(|sign| sign * 0.25_f64.powi(power)));
        let moved = |at: usize, offset: f64| {
            self.clamp(&centre.map_with_location(|own, _, x| if own == at { x + offset * self.width(at) } else { x }))
        };
        (0..centre.len()).flat_map(|at| offsets().map(move |offset| moved(at, offset))).collect()
    }
}

/// A system's rates as a function of its state alone. The state may end in coordinates that have no rate.
pub(super) struct Field<'a, S> {
    pub system: &'a mut S,
    pub region: &'a Region,
    pub equations: usize,
}

/// The eigenvalues of the square part of a Jacobian, by rising real part; none if they cannot be found.
pub(super) fn eigenvalues(jacobian: &DMatrix<f64>) -> Vec<Complex<f64>> {
    let square = jacobian.columns(0, jacobian.nrows()).into_owned();
    let schur = square.iter().all(|x| x.is_finite()).then(|| square.try_schur(f64::EPSILON, 10_000)).flatten();
    let mut values = schur.map_or(Vec::new(), |schur| schur.complex_eigenvalues().as_slice().to_vec());
    values.sort_by(|a, b| a.re.total_cmp(&b.re));
    values
}

/// A matrix whose columns are in units of `sizes`, with each row scaled to length one, and those rows' former lengths.
pub(super) fn balanced(matrix: &DMatrix<f64>, sizes: &Vector) -> (DMatrix<f64>, Vector) {
    let scaled = matrix.map_with_location(|_, j, x| x * sizes[j]);
    let lengths = Vector::from_fn(matrix.nrows(), |i, _| scaled.row(i).norm().max(f64::MIN_POSITIVE));
    (scaled.map_with_location(|i, _, x| x / lengths[i]), lengths)
}

/// The shortest step that cancels `residual` as nearly as it can be, and the relative size of that residual.
pub(super) fn newton_step(jacobian: &DMatrix<f64>, residual: &Vector, sizes: &Vector) -> Option<(Vector, f64)> {
    let (matrix, lengths) = balanced(jacobian, sizes);
    let residual = residual.component_div(&lengths);
    let factors = matrix
        .iter()
        .chain(&residual)
        .all(|x| x.is_finite())
        .then(|| matrix.try_svd(true, true, f64::EPSILON, 1000))??;
    Some((-factors.solve(&residual, 1e-9).ok()?.component_mul(sizes), residual.amax()))
}

impl<S: System> Field<'_, S> {
    pub fn at(&mut self, x: &Vector) -> Result<Vector, S::Error> {
        let mut rates = Vector::zeros(self.equations);
        self.system.rates(0.0, x.as_slice(), rates.as_mut_slice())?;
        Ok(rates)
    }

    /// Central differences, or one-sided ones where the system is undefined on one side.
    pub fn jacobian(&mut self, x: &Vector) -> Result<DMatrix<f64>, S::Error> {
        let mut jacobian = DMatrix::zeros(self.equations, x.len());
        for (at, size) in self.region.sizes(x).iter().enumerate() {
            let mut side = |sign: f64| {
                let mut near = x.clone();
                near[at] += sign * 1e-5 * size;
                let rates = self.at(&near)?;
                Ok(if rates.iter().all(|rate| rate.is_finite()) { (near[at], rates) } else { (x[at], self.at(x)?) })
            };
            let (ahead, behind) = (side(1.0)?, side(-1.0)?);
            jacobian.set_column(at, &((ahead.1 - behind.1) / (ahead.0 - behind.0)));
        }
        Ok(jacobian)
    }

    /// The equilibrium that Newton's method reaches from `x`, unless it reaches none or one that is `known`.
    fn descend(&mut self, mut x: Vector, known: &[Vector]) -> Result<Option<Vector>, S::Error> {
        for _ in 0..100 {
            let rates = self.at(&x)?;
            if known.iter().any(|other| self.region.distance(other, &x) < 1e-5) {
                break;
            } else if rates.iter().all(|&rate| rate == 0.0) {
                return Ok(Some(self.region.snapped(&x, 1e-9)));
            }
            let Some((step, residual)) = newton_step(&self.jacobian(&x)?, &rates, &self.region.sizes(&x)) else {
                break;
            };
            let next = self.region.clamp(&(&x + step));
            match self.region.distance(&x, &next) {
                ..1e-8 if residual < 1e-7 => {
                    // A multiple root is found less exactly, so a round place nearby that is an exact root is preferred.
                    let round = self.region.snapped(&next, 1e-4);
                    return Ok(Some(if self.at(&round)?.iter().all(|&rate| rate == 0.0) {
                        round
                    } else {
                        self.region.snapped(&next, 1e-7)
                    }));
                }
                ..1e-12 => break,
                _ => x = next,
            }
        }
        Ok(None)
    }

    /// Whether there are other equilibria as near as one likes, along a direction in which the rates do not change.
    fn is_on_continuum(&mut self, x: &Vector) -> Result<bool, S::Error> {
        let sizes = self.region.sizes(x);
        let matrix = balanced(&self.jacobian(x)?, &sizes).0;
        let Some(factors) =
            matrix.iter().all(|x| x.is_finite()).then(|| matrix.try_svd(false, true, f64::EPSILON, 1000)).flatten()
        else {
            return Ok(false);
        };
        let directions = factors
            .v_t
            .iter()
            .flat_map(|rows| rows.row_iter())
            .zip(&factors.singular_values)
            .filter(|entry| *entry.1 < 1e-6);
        for (direction, _) in directions {
            for length in [0.01, -0.01] {
                let start = self.region.clamp(&(x + length * direction.transpose().component_mul(&sizes)));
                if self.descend(start, &[])?.is_some_and(|other| (1e-3..0.1).contains(&self.region.distance(x, &other)))
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// A real part counts as zero if it is within what the uncertainty of the equilibrium's place can change it by.
    pub fn stability(&mut self, x: &Vector) -> Result<Stability, S::Error> {
        let (own, near) =
            (eigenvalues(&self.jacobian(x)?), eigenvalues(&self.jacobian(&(x + 1e-5 * self.region.sizes(x)))?));
        let clear = || {
            own.iter()
                .zip(&near)
                .filter(|(own, near)| own.re.abs() > 2.0 * (own.re - near.re).abs() + 1e-8 * own.im.abs())
        };
        Ok(match (clear().filter(|pair| pair.0.re < 0.0).count(), clear().filter(|pair| pair.0.re > 0.0).count()) {
            (0, 1..) => Stability::Unstable,
            (_, 1..) => Stability::Saddle,
            (falling, _) if falling == self.equations => Stability::Stable,
            _ => Stability::Neutral,
        })
    }
}

/// Searches from `guesses`, and from `effort` further starts for each variable. The system's time is held at zero.
pub fn find<S: System>(
    system: &mut S,
    region: &Region,
    guesses: &[Equilibrium],
    effort: usize,
) -> Result<Equilibria, S::Error> {
    let mut field = Field { system, region, equations: region.lower.len() };
    let (mut known, mut found) = (Vec::new(), Equilibria::default());
    let mut starts = region.starts(effort * field.equations);
    starts.push(region.clamp(&Vector::zeros(field.equations)));
    starts.extend(guesses.iter().map(|guess| Vector::from(guess.state.clone())));
    while let Some(start) = starts.pop() {
        let Some(x) =
            field.descend(start, &known)?.filter(|x| known.iter().all(|other| region.distance(other, x) >= 1e-5))
        else {
            continue;
        };
        if field.is_on_continuum(&x)? {
            found.continuum.get_or_insert_with(|| x.as_slice().to_vec());
        } else {
            if found.isolated.len() < 100 {
                starts.extend(region.around(&x));
            }
            found.isolated.push(Equilibrium { state: x.as_slice().to_vec(), stability: field.stability(&x)? });
        }
        known.push(x);
    }
    let key = |own: &Equilibrium| own.state.iter().map(|&x| crate::stats::rounding::signif(x, 8)).collect::<Vec<f64>>();
    found.isolated.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    Ok(found)
}
