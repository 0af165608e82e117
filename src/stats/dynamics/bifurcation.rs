//! How equilibria change with a parameter, by pseudo-arclength continuation (Keller 1977; Kuznetsov 2004, chapter 10).
//!
//! The system's state has the parameter as its last coordinate.

use super::System;
use super::equilibria::{Equilibria, Field, Region, Vector, eigenvalues, find, newton_step};
use nalgebra::{Complex, DMatrix};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// Two equilibria meet and vanish.
    Fold,
    /// Branches cross and exchange their stability. A pitchfork counts as one.
    Transcritical,
    /// A pair of complex eigenvalues crosses the imaginary axis.
    Hopf,
}

#[derive(Clone, Debug)]
pub struct Bifurcation {
    pub change: Change,
    pub place: Vec<f64>,
}

/// A short piece of a branch.
#[derive(Clone, Debug)]
pub struct Segment {
    pub from: Vec<f64>,
    pub to: Vec<f64>,
    pub stable: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Diagram {
    /// At each value of the parameter.
    pub equilibria: Vec<Equilibria>,
    /// By rising parameter.
    pub points: Vec<Bifurcation>,
    pub segments: Vec<Segment>,
}

/// A system with its parameter held.
struct Held<'a, S> {
    system: &'a mut S,
    parameter: f64,
}

impl<S: System> System for Held<'_, S> {
    type Error = S::Error;

    fn rates(&mut self, time: f64, state: &[f64], rates: &mut [f64]) -> Result<(), S::Error> {
        self.system.rates(time, &[state, &[self.parameter]].concat(), rates)
    }
}

/// A point on a branch.
#[derive(Clone)]
struct Station {
    x: Vector,
    jacobian: DMatrix<f64>,
    eigenvalues: Vec<Complex<f64>>,
}

impl Station {
    /// Changes sign where a real eigenvalue does.
    fn determinant_sign(&self) -> bool {
        self.eigenvalues.iter().filter(|value| value.re > 0.0).count() % 2 == 1
    }

    /// Changes sign where the sum of two eigenvalues does. `slack` keeps a centre from flickering between the signs.
    fn pair_sign(&self, slack: f64) -> bool {
        let values = &self.eigenvalues;
        let rising = |&(i, j): &(usize, usize)| values[i].re + values[j].re > slack * values[i].im.abs();
        (0..values.len()).flat_map(|j| (0..j).map(move |i| (i, j))).filter(rising).count() % 2 == 1
    }

    fn oscillates_neutrally(&self) -> bool {
        self.eigenvalues.iter().any(|value| value.re.abs() < 1e-5 * value.im.abs())
    }
}

struct Tracer<'a, S> {
    field: Field<'a, S>,
    widths: Vector,
    diagram: Diagram,
}

const LONGEST_STEP: f64 = 0.01;

impl<S: System> Tracer<'_, S> {
    /// The Jacobian with a last row that fixes the progress along `direction`, which is in units of the box.
    fn bordered(&self, jacobian: &DMatrix<f64>, direction: &Vector) -> DMatrix<f64> {
        let mut matrix = jacobian.clone().insert_row(jacobian.nrows(), 0.0);
        matrix.set_row(jacobian.nrows(), &direction.component_div(&self.widths).transpose());
        matrix
    }

    /// The point of the branch that lies across `direction` from `x`.
    fn settle(&mut self, mut x: Vector, direction: &Vector) -> Result<Option<Station>, S::Error> {
        for _ in 0..12 {
            let (jacobian, sizes) = (self.field.jacobian(&x)?, self.field.region.sizes(&x));
            let rates = self.field.at(&x)?.push(0.0);
            let Some((step, _)) = newton_step(&self.bordered(&jacobian, direction), &rates, &sizes) else { break };
            if step.component_div(&sizes).amax() < 1e-10 {
                return Ok(Some(Station { x, eigenvalues: eigenvalues(&jacobian), jacobian }));
            }
            x += step;
        }
        Ok(None)
    }

    fn tangent(&self, station: &Station, previous: &Vector) -> Option<Vector> {
        let progress = Vector::zeros(self.field.equations).push(-1.0);
        newton_step(&self.bordered(&station.jacobian, previous), &progress, &self.widths)?
            .0
            .component_div(&self.widths)
            .try_normalize(0.0)
    }

    /// Bisects the branch between a station before a change and one after it.
    fn locate(
        &mut self,
        mut a: Station,
        mut b: Station,
        direction: &Vector,
        is_before: impl Fn(&Station) -> bool,
    ) -> Result<Station, S::Error> {
        for _ in 0..40 {
            let Some(middle) = self.settle((&a.x + &b.x) / 2.0, direction)? else { break };
            let replaced = if is_before(&middle) { &mut a } else { &mut b };
            *replaced = middle;
        }
        Ok(a)
    }

    /// How far the branch is from crossing another: the least singular value of the Jacobian with the parameter's column.
    fn regularity(&self, station: &Station) -> f64 {
        let scaled = station.jacobian.map_with_location(|_, j, x| x * self.widths[j]);
        scaled.try_svd(false, false, f64::EPSILON, 1000).map_or(0.0, |factors| factors.singular_values.min())
    }

    fn is_inside(&self, x: &Vector) -> bool {
        self.field.region.distance(x, &self.field.region.clamp(x)) < 1e-6
    }

    fn record(&mut self, change: Change, station: &Station) {
        let same = |point: &Bifurcation| {
            (Vector::from(point.place.clone()) - &station.x).component_div(&self.widths).amax() < 1e-5
        };
        if self.is_inside(&station.x) && !self.diagram.points.iter().any(same) {
            let place = self.field.region.snapped(&station.x, 1e-6).as_slice().to_vec();
            self.diagram.points.push(Bifurcation { change, place });
        }
    }

    fn inspect(&mut self, a: &Station, b: &Station, direction: &Vector) -> Result<(), S::Error> {
        if a.determinant_sign() != b.determinant_sign() {
            let station =
                self.locate(a.clone(), b.clone(), direction, |own| own.determinant_sign() == a.determinant_sign())?;
            let crossing = self.regularity(&station) < 0.01 * self.regularity(a).max(self.regularity(b));
            self.record(if crossing { Change::Transcritical } else { Change::Fold }, &station);
        }
        if a.pair_sign(1e-8) != b.pair_sign(1e-8) {
            let station =
                self.locate(a.clone(), b.clone(), direction, |own| own.pair_sign(0.0) == a.pair_sign(1e-8))?;
            if station.oscillates_neutrally() {
                self.record(Change::Hopf, &station);
            }
        }
        if self.is_inside(&a.x) && self.is_inside(&b.x) {
            let stable = a.eigenvalues.iter().all(|value| value.re < -1e-8 * value.im.abs());
            self.diagram.segments.push(Segment { from: a.x.as_slice().to_vec(), to: b.x.as_slice().to_vec(), stable });
        }
        Ok(())
    }

    /// Follows the branch through `state` at parameter `from`, until it passes `to`, comes back, or leaves the box.
    fn trace(&mut self, state: &[f64], from: f64, to: f64) -> Result<(), S::Error> {
        let last = state.len();
        let onwards = Vector::zeros(last).push((to - from).signum());
        let Some(mut here) = self.settle(Vector::from(state.to_vec()).push(from), &onwards)? else { return Ok(()) };
        let (mut direction, mut length) =
            (self.tangent(&here, &onwards).unwrap_or(onwards), LONGEST_STEP.min((to - from).abs() / self.widths[last]));
        for _ in 0..1000 {
            let guess = &here.x + length * direction.component_mul(&self.widths);
            let next = self
                .settle(guess.clone(), &direction)?
                .filter(|next| (&next.x - guess).component_div(&self.widths).norm() < 0.2 * length);
            match next.and_then(|next| {
                Some((self.tangent(&next, &direction).filter(|tangent| tangent.dot(&direction) > 0.95)?, next))
            }) {
                None if length < 1e-9 => break,
                None => length /= 2.0,
                Some((tangent, next)) => {
                    self.inspect(&here, &next, &direction)?;
                    (here, direction, length) = (next, tangent, LONGEST_STEP.min(1.5 * length));
                    if !(0.0..=1.0 + 1e-6).contains(&((here.x[last] - from) / (to - from))) || !self.is_inside(&here.x)
                    {
                        break;
                    }
                }
            }
        }
        Ok(())
    }
}

/// `values` rise strictly, and there are at least two.
pub fn diagram<S: System>(system: &mut S, region: &Region, values: &[f64]) -> Result<Diagram, S::Error> {
    let mut all: Vec<Equilibria> = Vec::new();
    for &parameter in values {
        let guesses = all.last().map_or(&[][..], |previous| &previous.isolated);
        all.push(find(&mut Held { system, parameter }, region, guesses, 30)?);
    }
    let whole = Region {
        lower: [&region.lower, &values[..1]].concat(),
        upper: [&region.upper, &values[values.len() - 1..]].concat(),
    };
    let widths = Vector::from_fn(whole.lower.len(), |at, _| whole.width(at));
    let mut tracer = Tracer {
        field: Field { system, region: &whole, equations: region.lower.len() },
        widths,
        diagram: Diagram::default(),
    };
    for (pair, found) in values.windows(2).zip(all.windows(2)) {
        for end in 0..2 {
            found[end].isolated.iter().try_for_each(|own| tracer.trace(&own.state, pair[end], pair[1 - end]))?;
        }
    }
    tracer.diagram.points.sort_by(|a, b| a.place[region.lower.len()].total_cmp(&b.place[region.lower.len()]));
    Ok(Diagram { equilibria: all, ..tracer.diagram })
}
