//! A step length that meets the strong Wolfe conditions (Moré and Thuente 1994).

const DECREASE: f64 = 1e-3;
const CURVATURE: f64 = 0.9;
const RESOLUTION: f64 = 0.1;

#[derive(Clone, Copy)]
pub struct Trial {
    pub step: f64,
    pub value: f64,
    pub slope: f64,
}

impl Trial {
    /// Less a straight line through the origin.
    fn tilted(self, slope: f64) -> Trial {
        Trial { step: self.step, value: self.value - self.step * slope, slope: self.slope - slope }
    }

    /// How far towards `other` the cubic through both has its minimum, and whether it turns at all.
    fn cubic_share(self, other: Trial) -> (f64, bool) {
        let theta = 3.0 * (self.value - other.value) / (other.step - self.step) + self.slope + other.slope;
        let scale = theta.abs().max(self.slope.abs()).max(other.slope.abs());
        let root = scale * ((theta / scale).powi(2) - self.slope / scale * (other.slope / scale)).max(0.0).sqrt();
        let gamma = root.copysign(other.step - self.step);
        ((gamma - self.slope + theta) / (gamma - self.slope + gamma + other.slope), root != 0.0)
    }

    fn cubic(self, other: Trial) -> f64 {
        self.step + self.cubic_share(other).0 * (other.step - self.step)
    }

    fn secant(self, other: Trial) -> f64 {
        self.step + self.slope / (self.slope - other.slope) * (other.step - self.step)
    }
}

pub struct LineSearch {
    origin: Trial,
    longest: f64,
    best: Trial,
    other: Trial,
    bracketed: bool,
    /// Whether a step with enough decrease and a rising slope has been seen.
    turned: bool,
    range: (f64, f64),
    widths: (f64, f64),
}

impl LineSearch {
    pub fn new(value: f64, slope: f64, first: f64, longest: f64) -> LineSearch {
        let origin = Trial { step: 0.0, value, slope };
        LineSearch {
            origin,
            longest,
            best: origin,
            other: origin,
            bracketed: false,
            turned: false,
            range: (0.0, 5.0 * first),
            widths: (longest, 2.0 * longest),
        }
    }

    fn is_exhausted(&self, step: f64) -> bool {
        let (least, most) = self.range;
        self.bracketed && (step <= least || step >= most || most - least <= RESOLUTION * most)
    }

    fn interpolate(&self, best: Trial, other: Trial, trial: Trial) -> f64 {
        let distance = |step: f64| (step - trial.step).abs();
        let onward = if trial.step > best.step { self.range.1 } else { self.range.0 };
        if trial.value > best.value {
            let (cubic, span) = (best.cubic(trial), trial.step - best.step);
            let quadratic = best.step + best.slope / ((best.value - trial.value) / span + best.slope) / 2.0 * span;
            if (cubic - best.step).abs() < (quadratic - best.step).abs() {
                cubic
            } else {
                cubic + (quadratic - cubic) / 2.0
            }
        } else if trial.slope * best.slope < 0.0 {
            let (cubic, secant) = (trial.cubic(best), trial.secant(best));
            if distance(cubic) > distance(secant) { cubic } else { secant }
        } else if trial.slope.abs() < best.slope.abs() {
            let cubic = if matches!(trial.cubic_share(best), (..0.0, true)) { trial.cubic(best) } else { onward };
            let secant = trial.secant(best);
            if !self.bracketed {
                return if distance(cubic) > distance(secant) { cubic } else { secant }
                    .min(self.range.1)
                    .max(self.range.0);
            }
            let (nearer, limit) = (
                if distance(cubic) < distance(secant) { cubic } else { secant },
                trial.step + 0.66 * (other.step - trial.step),
            );
            if trial.step > best.step { nearer.min(limit) } else { nearer.max(limit) }
        } else if self.bracketed {
            trial.cubic(other)
        } else {
            onward
        }
    }

    /// The next step to try, or `None` if this one will do.
    pub fn next(&mut self, trial: Trial) -> Option<f64> {
        let required_slope = DECREASE * self.origin.slope;
        let decreased = trial.value <= self.origin.value + trial.step * required_slope;
        self.turned |= decreased && trial.slope >= 0.0;
        let at_limit = trial.step == self.longest && trial.slope <= required_slope;
        if self.is_exhausted(trial.step)
            || decreased && (at_limit || trial.slope.abs() <= -CURVATURE * self.origin.slope)
        {
            return None;
        }
        let tilt = if !self.turned && trial.value <= self.best.value && !decreased { required_slope } else { 0.0 };
        let (best, own) = (self.best.tilted(tilt), trial.tilted(tilt));
        let mut step = self.interpolate(best, self.other.tilted(tilt), own);
        match () {
            _ if own.value > best.value => (self.other, self.bracketed) = (trial, true),
            _ if own.slope * best.slope < 0.0 => (self.other, self.best, self.bracketed) = (self.best, trial, true),
            _ => self.best = trial,
        }
        let (near, far) = (self.best.step, self.other.step);
        if self.bracketed {
            if (far - near).abs() >= 0.66 * self.widths.1 {
                step = near + 0.5 * (far - near);
            }
            (self.widths, self.range) = (((far - near).abs(), self.widths.0), (near.min(far), near.max(far)));
        } else {
            self.range = (step + 1.1 * (step - near), step + 4.0 * (step - near));
        }
        step = step.max(0.0).min(self.longest);
        Some(if self.is_exhausted(step) { near } else { step })
    }
}
