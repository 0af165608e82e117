//! Curves through points whose abscissas rise strictly.

/// The straight line between the neighbours of `at`, or with `step` a mix of their heights. `at` is within `x`.
pub fn piecewise(x: &[f64], y: &[f64], at: f64, step: Option<f64>) -> f64 {
    let left = x.partition_point(|&x| x <= at).saturating_sub(1);
    match step {
        _ if at == x[left] => y[left],
        Some(0.0) => y[left],
        Some(1.0) => y[left + 1],
        Some(share) => y[left] * (1.0 - share) + y[left + 1] * share,
        None => y[left] + (y[left + 1] - y[left]) * ((at - x[left]) / (x[left + 1] - x[left])),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SplineKind {
    /// Each end follows the cubic through its four points (Forsythe, Malcolm and Moler 1977).
    CubicEnds,
    Periodic,
    /// No curvature at the ends, and straight beyond them.
    Natural,
    /// Monotone wherever the points are (Fritsch and Carlson 1980).
    Monotone,
}

/// A piecewise cubic, by its height and slope at each knot.
pub struct Spline<'a> {
    x: &'a [f64],
    y: &'a [f64],
    slopes: Vec<f64>,
    kind: SplineKind,
}

/// Solves a tridiagonal system, whose rows are `[below, diagonal, above, right side]`.
fn tridiagonal(mut rows: Vec<[f64; 4]>) -> Vec<f64> {
    for at in 1..rows.len() {
        let (previous, factor) = (rows[at - 1], rows[at][0] / rows[at - 1][1]);
        rows[at][1] -= factor * previous[2];
        rows[at][3] -= factor * previous[3];
    }
    let mut solution = vec![0.0; rows.len() + 1];
    for (at, row) in rows.iter().enumerate().rev() {
        solution[at] = (row[3] - row[2] * solution[at + 1]) / row[1];
    }
    solution.pop();
    solution
}

fn monotone_slopes(chords: &[f64]) -> Vec<f64> {
    let mut slopes: Vec<f64> =
        (0..=chords.len()).map(|at| (chords[at.saturating_sub(1)] + chords[at.min(chords.len() - 1)]) / 2.0).collect();
    for (at, &chord) in chords.iter().enumerate() {
        let (a, b) = (slopes[at] / chord, slopes[at + 1] / chord);
        let (first, second) = (2.0 * a + b - 3.0, a + 2.0 * b - 3.0);
        if chord == 0.0 {
            slopes[at..=at + 1].fill(0.0);
        } else if first > 0.0 && second > 0.0 && a * (first + second) < first * first {
            slopes[at..=at + 1].iter_mut().for_each(|slope| *slope *= 3.0 / a.hypot(b));
        }
    }
    slopes
}

/// The slopes that make the curvature continuous.
fn smooth_slopes(x: &[f64], chords: &[f64], kind: SplineKind) -> Vec<f64> {
    let (last, h) = (chords.len(), |at: usize| x[at + 1] - x[at]);
    let joint = |i: usize, j: usize| [h(j), 2.0 * (h(i) + h(j)), h(i), 3.0 * (h(j) * chords[i] + h(i) * chords[j])];
    let solve = |first: [f64; 4], end: [f64; 4]| {
        tridiagonal(std::iter::once(first).chain((1..last).map(|at| joint(at - 1, at))).chain([end]).collect())
    };
    let second_difference = |at: usize| (chords[at + 1] - chords[at]) / (x[at + 2] - x[at]);
    let third_difference = |at: usize| {
        if last < 3 { 0.0 } else { (second_difference(at + 1) - second_difference(at)) / (x[at + 3] - x[at]) }
    };
    match kind {
        SplineKind::Periodic => {
            // The slopes are linear in the one that both ends share.
            let clamped = |slope: f64| solve([0.0, 1.0, 0.0, slope], [0.0, 1.0, 0.0, slope]);
            let [below, diagonal, above, side] = joint(last - 1, 0);
            let kink = |slopes: Vec<f64>| below * slopes[last - 1] + diagonal * slopes[0] + above * slopes[1] - side;
            clamped(kink(clamped(0.0)) / (kink(clamped(0.0)) - kink(clamped(1.0))))
        }
        SplineKind::CubicEnds if last > 1 => {
            let side = |at: usize, from: usize| 2.0 * chords[at] + h(at) * h(at) * third_difference(from);
            solve([0.0, 1.0, 1.0, side(0, 0)], [1.0, 1.0, 0.0, side(last - 1, last.saturating_sub(3))])
        }
        _ => solve([0.0, 2.0, 1.0, 3.0 * chords[0]], [1.0, 2.0, 0.0, 3.0 * chords[last - 1]]),
    }
}

impl<'a> Spline<'a> {
    /// There is at least one point.
    pub fn new(x: &'a [f64], y: &'a [f64], kind: SplineKind) -> Spline<'a> {
        let chords: Vec<f64> = (1..x.len()).map(|at| (y[at] - y[at - 1]) / (x[at] - x[at - 1])).collect();
        let slopes = match kind {
            _ if chords.is_empty() => vec![0.0],
            SplineKind::Monotone => monotone_slopes(&chords),
            _ => smooth_slopes(x, &chords, kind),
        };
        Spline { x, y, slopes, kind }
    }

    /// The height at a place, or a derivative of it.
    pub fn at(&self, place: f64, derivative: usize) -> f64 {
        let (x, last) = (self.x, self.x.len() - 1);
        let place = if self.kind == SplineKind::Periodic && last > 0 {
            x[0] + (place - x[0]).rem_euclid(x[last] - x[0])
        } else {
            place
        };
        let straight = last == 0 || self.kind != SplineKind::CubicEnds && (place < x[0] || place > x[last]);
        let left = x.partition_point(|&x| x <= place).saturating_sub(1).min(if straight { last } else { last - 1 });
        let (t, slope) = (place - x[left], self.slopes[left]);
        let (square, cube) = if straight {
            (0.0, 0.0)
        } else {
            let (h, next) = (x[left + 1] - x[left], self.slopes[left + 1]);
            let chord = (self.y[left + 1] - self.y[left]) / h;
            ((3.0 * chord - 2.0 * slope - next) / h, (slope + next - 2.0 * chord) / (h * h))
        };
        match derivative {
            0 if place == x[last] => self.y[last],
            0 => self.y[left] + t * (slope + t * (square + t * cube)),
            1 => slope + t * (2.0 * square + 3.0 * t * cube),
            2 => 2.0 * square + 6.0 * t * cube,
            _ => 6.0 * cube,
        }
    }
}
