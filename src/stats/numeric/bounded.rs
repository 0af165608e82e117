//! Minimising within a box: L-BFGS-B (Byrd, Lu, Nocedal and Zhu 1995).
//!
//! The limited-memory matrix is formed in full, which suits the few parameters of a statistical model.

use super::line_search::{LineSearch, Trial};
use super::minimise::{Ending, Limits, Minimum, Objective};
use nalgebra::{DMatrix, DVector};
use std::collections::VecDeque;

type Vector = DVector<f64>;

pub struct Bounded<'a> {
    pub lower: &'a [f64],
    pub upper: &'a [f64],
    /// The number of past steps that shape the metric.
    pub memory: usize,
    /// The projected gradient that is small enough.
    pub gradient_tolerance: f64,
    pub limits: Limits,
}

#[derive(Clone)]
struct Place {
    x: Vector,
    value: f64,
    gradient: Vector,
}

struct Correction {
    step: Vector,
    change: Vector,
}

fn hessian(history: &VecDeque<Correction>, order: usize) -> DMatrix<f64> {
    let scale = history.back().map_or(1.0, |last| last.change.norm_squared() / last.change.dot(&last.step));
    history.iter().fold(DMatrix::identity(order, order) * scale, |matrix, Correction { step, change }| {
        let image = &matrix * step;
        matrix - &image * image.transpose() / image.dot(step) + change * change.transpose() / change.dot(step)
    })
}

impl Bounded<'_> {
    fn project(&self, x: Vector) -> Vector {
        x.map_with_location(|at, _, x| x.max(self.lower[at]).min(self.upper[at]))
    }

    fn bound_towards(&self, at: usize, direction: f64) -> f64 {
        if direction < 0.0 { self.lower[at] } else { self.upper[at] }
    }

    /// The multiple of `direction` at which a coordinate first meets its bound, and which one does.
    fn first_obstacle(&self, x: &Vector, direction: &Vector) -> Option<(usize, f64)> {
        let room = |at: usize| (at, ((self.bound_towards(at, direction[at]) - x[at]) / direction[at]).max(0.0));
        (0..x.len()).filter(|&at| direction[at] != 0.0).map(room).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The minimum of the quadratic model along the projected gradient, and then over the coordinates that are free.
    fn model_minimum(&self, place: &Place, hessian: &DMatrix<f64>, refine: bool) -> Option<Vector> {
        let (mut x, mut direction) = (place.x.clone(), -&place.gradient);
        let mut free: Vec<usize> = (0..x.len()).collect();
        let model_gradient = |x: &Vector| &place.gradient + hessian * (x - &place.x);
        while let Some((at, room)) = self.first_obstacle(&x, &direction) {
            let length = (-model_gradient(&x).dot(&direction) / (hessian * &direction).dot(&direction)).max(0.0);
            x += length.min(room) * &direction;
            if length < room {
                break;
            }
            (x[at], direction[at]) = (self.bound_towards(at, direction[at]), 0.0);
            free.retain(|&other| other != at);
        }
        if refine && !free.is_empty() {
            let reduced = hessian
                .select_rows(&free)
                .select_columns(&free)
                .cholesky()?
                .solve(&-model_gradient(&x).select_rows(&free));
            direction.fill(0.0);
            free.iter().zip(&reduced).for_each(|(&at, &step)| direction[at] = step);
            x += self.first_obstacle(&x, &direction).map_or(1.0, |(_, room)| room.min(1.0)) * direction;
        }
        Some(self.project(x))
    }

    fn visit<F: Objective>(f: &mut F, x: Vector, evaluations: &mut usize) -> Result<Place, F::Error> {
        *evaluations += 1;
        Ok(Place { value: f.value(x.as_slice())?, gradient: f.gradient(x.as_slice())?.into(), x })
    }

    fn search<F: Objective>(
        &self,
        f: &mut F,
        from: &Place,
        target: Vector,
        first: bool,
        evaluations: &mut usize,
    ) -> Result<Option<Place>, F::Error> {
        let (direction, bounds) = (&target - &from.x, || self.lower.iter().chain(self.upper));
        let longest = match self.first_obstacle(&from.x, &direction) {
            _ if first && bounds().any(|bound| bound.is_finite()) => 1.0,
            obstacle => obstacle.map_or(1e10, |(_, room)| room.min(1e10)),
        };
        let mut step =
            if first && bounds().any(|bound| bound.is_infinite()) { longest.min(1.0 / direction.norm()) } else { 1.0 };
        let slope = from.gradient.dot(&direction);
        let mut search = LineSearch::new(from.value, slope, step, longest);
        for _ in 0..if slope < 0.0 { 20 } else { 0 } {
            let place = Bounded::visit(
                f,
                if step == 1.0 { target.clone() } else { self.project(&from.x + step * &direction) },
                evaluations,
            )?;
            match search.next(Trial { step, value: place.value, slope: place.gradient.dot(&direction) }) {
                Some(next) => step = next,
                None => return Ok(Some(place)),
            }
        }
        Ok(None)
    }

    fn is_level(&self, place: &Place) -> bool {
        let projected =
            |at: usize| place.gradient[at].abs().min((place.x[at] - self.bound_towards(at, -place.gradient[at])).abs());
        (0..place.x.len()).all(|at| projected(at) <= self.gradient_tolerance)
    }

    pub fn minimise<F: Objective>(&self, f: &mut F, start: &[f64]) -> Result<Minimum, F::Error> {
        let (mut evaluations, mut iterations, mut gain, mut history) = (0, 0, f64::INFINITY, VecDeque::new());
        let mut place = Bounded::visit(f, self.project(start.to_vec().into()), &mut evaluations)?;
        let ending = loop {
            match () {
                _ if iterations > self.limits.iterations => break Ending::IterationLimit,
                _ if self.is_level(&place) => break Ending::SmallGradient,
                _ if gain <= self.limits.relative => break Ending::SmallGain,
                _ => {}
            }
            let target = self.model_minimum(&place, &hessian(&history, start.len()), !history.is_empty());
            match target
                .map(|target| self.search(f, &place, target, iterations == 0, &mut evaluations))
                .transpose()?
                .flatten()
            {
                None if history.is_empty() => break Ending::NoDescent,
                None => history.clear(),
                Some(next) => {
                    let (step, change) = (&next.x - &place.x, &next.gradient - &place.gradient);
                    if step.dot(&change) > -f64::EPSILON * step.dot(&place.gradient) {
                        history.push_back(Correction { step, change });
                        history.drain(..history.len().saturating_sub(self.memory));
                    }
                    gain = (place.value - next.value) / place.value.abs().max(next.value.abs()).max(1.0);
                    (place, iterations) = (next, iterations + 1);
                }
            }
        };
        Ok(Minimum { x: place.x.as_slice().to_vec(), value: place.value, evaluations, gradients: evaluations, ending })
    }
}
