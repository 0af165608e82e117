//! The zero of a function of one variable (Brent 1973).

use std::convert::Infallible;

/// The fourth root of the machine epsilon.
pub const DEFAULT_TOLERANCE: f64 = 0.000_122_070_312_5;

/// A function's value at a place.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Root {
    pub at: Point,
    pub iterations: usize,
    /// The width of the last bracket.
    pub precision: f64,
    pub converged: bool,
}

/// Which way an interval may be widened to find a change of sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Widen {
    Never,
    BothWays,
    /// The function falls through its zero.
    Falling,
    Rising,
}

#[derive(Clone, Copy, Debug)]
pub struct Bracket {
    pub lower: Point,
    pub upper: Point,
}

impl Bracket {
    pub fn changes_sign(self) -> bool {
        self.lower.y <= 0.0 && self.upper.y >= 0.0 || self.lower.y >= 0.0 && self.upper.y <= 0.0
    }

    /// Moves the ends out by doubling steps, at most `limit` times, and says how many it took.
    pub fn widen<E>(
        &mut self,
        f: &mut impl FnMut(f64) -> Result<f64, E>,
        how: Widen,
        limit: usize,
    ) -> Result<usize, E> {
        let first_step = |x: f64| 0.01 * x.abs().max(1e-4);
        let mut steps = [-first_step(self.lower.x), first_step(self.upper.x)];
        let sign = if how == Widen::Falling { -1.0 } else { 1.0 };
        for taken in 0..limit {
            let moving = match how {
                Widen::Never => [false; 2],
                Widen::BothWays => [!self.changes_sign(); 2],
                _ if sign * self.lower.y > 0.0 => [true, false],
                _ => [false, sign * self.upper.y < 0.0],
            };
            if moving == [false; 2] {
                return Ok(taken);
            }
            for ((end, step), _) in
                [&mut self.lower, &mut self.upper].into_iter().zip(&mut steps).zip(moving).filter(|entry| entry.1)
            {
                let (x, y) = (end.x + *step, f(end.x + *step)?);
                if y.is_nan() || x.is_infinite() {
                    *step /= 2.0;
                } else {
                    (*end, *step) = (Point { x, y }, 2.0 * *step);
                }
            }
        }
        Ok(limit)
    }

    /// Narrows a bracket that changes sign, by interpolation where that is safe and by bisection elsewhere.
    pub fn solve<E>(self, f: &mut impl FnMut(f64) -> Result<f64, E>, tolerance: f64, limit: usize) -> Result<Root, E> {
        let finite = |point: Point| Point { y: point.y.clamp(f64::MIN, f64::MAX), ..point };
        let (mut previous, mut best) = (finite(self.lower), finite(self.upper));
        if let Some(at) = [previous, best].into_iter().find(|end| end.y == 0.0) {
            return Ok(Root { at, iterations: 0, precision: 0.0, converged: true });
        }
        let mut across = previous;
        for iterations in 0..=limit {
            let last_step = best.x - previous.x;
            if across.y.abs() < best.y.abs() {
                (previous, best, across) = (best, across, best);
            }
            let (least, width) = (2.0 * f64::EPSILON * best.x.abs() + tolerance / 2.0, across.x - best.x);
            let mut step = width / 2.0;
            if step.abs() <= least || best.y == 0.0 {
                return Ok(Root { at: best, iterations, precision: width.abs(), converged: true });
            }
            if last_step.abs() >= least && previous.y.abs() > best.y.abs() {
                let s = best.y / previous.y;
                let (p, q) = if previous.x == across.x {
                    (width * s, 1.0 - s)
                } else {
                    let (q, r) = (previous.y / across.y, best.y / across.y);
                    (s * (width * q * (q - r) - (best.x - previous.x) * (r - 1.0)), (q - 1.0) * (r - 1.0) * (s - 1.0))
                };
                let (p, q) = if p > 0.0 { (p, -q) } else { (-p, q) };
                if p < 0.75 * width * q - (least * q).abs() / 2.0 && p < (last_step * q / 2.0).abs() {
                    step = p / q;
                }
            }
            let x = best.x
                + if step.abs() >= least {
                    step
                } else if step > 0.0 {
                    least
                } else {
                    -least
                };
            (previous, best) = (best, finite(Point { x, y: f(x)? }));
            if best.y.signum() == across.y.signum() && best.y != 0.0 {
                across = previous;
            }
        }
        Ok(Root { at: best, iterations: limit, precision: (across.x - best.x).abs(), converged: false })
    }
}

/// The zero of a function that cannot fail, if one can be bracketed.
pub fn find_root(f: impl Fn(f64) -> f64, lower: f64, upper: f64, widen: Widen, tolerance: f64) -> Option<f64> {
    let mut bracket = Bracket { lower: Point { x: lower, y: f(lower) }, upper: Point { x: upper, y: f(upper) } };
    if (bracket.lower.y + bracket.upper.y).is_nan() {
        return None;
    }
    let mut infallible = |x: f64| Ok::<f64, Infallible>(f(x));
    let Ok(_) = bracket.widen(&mut infallible, widen, 1000);
    let Ok(root) = bracket.changes_sign().then(|| bracket.solve(&mut infallible, tolerance, 1000))?;
    Some(root.at.x)
}
