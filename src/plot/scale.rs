//! Round numbers, axis ranges and ticks.

/// Equally spaced round numbers: `first` to `last` times `unit`.
#[derive(Clone, Copy, Debug)]
pub struct Steps {
    pub first: f64,
    pub last: f64,
    pub unit: f64,
}

impl Steps {
    /// About `intervals` steps, and at least `fewest`, that cover `low` to `high`. The unit is 1, 2 or 5 times a power
    /// of ten, chosen with the bias to larger units that R documents for `pretty`.
    pub fn covering(low: f64, high: f64, intervals: usize, fewest: usize) -> Steps {
        Steps::biased(low, high, intervals, fewest, [1.5, 2.75])
    }

    /// The biases are towards a larger unit in general, and towards 5 over 2.
    fn biased(low: f64, high: f64, intervals: usize, fewest: usize, [bias, to_five]: [f64; 2]) -> Steps {
        const SLACK: f64 = 1e-10;
        let (span, size) = (high - low, low.abs().max(high.abs()));
        let cell = if size == 0.0 || span < size * 4.2 * intervals.max(1) as f64 * f64::EPSILON {
            let size = if size == 0.0 { 1.0 } else { size };
            0.75 * if size > 10.0 { 9.0 + size / 10.0 } else { size } / fewest.max(1) as f64
        } else {
            span / intervals.max(1) as f64
        };
        let cell = cell.clamp(1e-300, 1e307);
        let base = 10f64.powf(cell.log10().floor());
        let mut unit = base;
        for (multiple, bias) in [(2.0, bias), (5.0, to_five), (10.0, bias)] {
            if multiple * base - cell < bias * (cell - unit) {
                unit = multiple * base;
            }
        }
        let (mut first, mut last) = ((low / unit + 1e-7).floor(), (high / unit - 1e-7).ceil());
        first -= f64::from(first * unit > low + SLACK * unit);
        last += f64::from(last * unit < high - SLACK * unit);
        let lacking = (fewest as f64 - (last - first)).max(0.0);
        let (small, large) = ((lacking / 2.0).floor(), (lacking / 2.0).ceil());
        let (down, up) = if first >= 0.0 && last >= 0.0 { (large, small) } else { (small, large) };
        Steps { first: first - down, last: last + up, unit }
    }

    pub fn count(&self) -> usize {
        (self.last - self.first).clamp(0.0, 1e7) as usize
    }

    pub fn values(&self) -> Vec<f64> {
        let (low, high, count) = (self.first * self.unit, self.last * self.unit, self.count());
        let value = |at: usize| if at == count { high } else { low + at as f64 * ((high - low) / count as f64) };
        (0..=count).map(value).map(|x| if x.abs() < 1e-14 * self.unit { 0.0 } else { x }).collect()
    }
}

/// R's `pretty` with its defaults.
pub fn pretty(low: f64, high: f64, intervals: usize) -> Vec<f64> {
    Steps::covering(low, high, intervals, intervals / 3).values()
}

/// The least and greatest of the finite values.
pub fn extent<'a>(values: impl IntoIterator<Item = &'a f64>) -> Option<[f64; 2]> {
    let widen = |[low, high]: [f64; 2], &x: &f64| if x.is_finite() { [low.min(x), high.max(x)] } else { [low, high] };
    Some(values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], widen)).filter(|[low, high]| low <= high)
}

/// R's `xaxp`: the outer ticks and the number of intervals. On a logarithmic axis a negative number means linear
/// ticks, and 1, 2 or 3 is the number of ticks in each decade.
#[derive(Clone, Copy, Debug)]
pub struct TickPlan {
    pub from: f64,
    pub to: f64,
    pub code: i32,
}

/// One axis. `start` and `end` are logarithms if it is logarithmic.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub start: f64,
    pub end: f64,
    pub log: bool,
}

impl Default for Scale {
    fn default() -> Scale {
        Scale { start: 0.0, end: 1.0, log: false }
    }
}

impl Scale {
    /// `padded` leaves 4% to spare at each end.
    pub fn new(limits: [f64; 2], log: bool, padded: bool) -> Scale {
        let [mut start, mut end] = limits.map(|limit| if log { limit.log10() } else { limit });
        let size = start.abs().max(end.abs());
        if (end - start).abs() <= size * 16.0 * f64::EPSILON {
            let room = if size == 0.0 {
                1.0
            } else if start == end {
                0.4 * size
            } else {
                0.01 * size
            };
            (start, end) = (start - room, end + room);
        }
        let spare = if padded { 0.04 * (end - start) } else { 0.0 };
        Scale { start: start - spare, end: end + spare, log }
    }

    /// How far along the axis a value is, from 0 to 1.
    #[inline]
    pub fn fraction(&self, value: f64) -> f64 {
        (if self.log { value.log10() } else { value } - self.start) / (self.end - self.start)
    }

    pub fn value(&self, fraction: f64) -> f64 {
        let place = self.start + fraction * (self.end - self.start);
        if self.log { 10f64.powf(place) } else { place }
    }

    pub fn shows(&self, value: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&self.fraction(value))
    }

    pub fn plan(&self, intervals: usize) -> TickPlan {
        let (low, high) = (self.start.min(self.end), self.start.max(self.end));
        let decades = high.floor() - low.ceil();
        if self.log && (decades > 0.0 || high - low > 1.0) {
            let (from, to) = if decades > 0.0 { (low.ceil(), high.floor()) } else { (low.floor(), high.ceil()) };
            let code = if to - from <= 2.0 {
                3
            } else if to - from <= 3.0 {
                2
            } else {
                1
            };
            return TickPlan { from: 10f64.powf(from), to: 10f64.powf(to), code };
        }
        let [low, high] = [low, high].map(|end| if self.log { 10f64.powf(end) } else { end });
        let mut steps = Steps::biased(low, high, intervals, 1, [0.8, 1.7]);
        if steps.count() >= 1 {
            steps.first += f64::from(steps.first * steps.unit < low - 1e-10 * steps.unit);
            steps.last -= f64::from(steps.count() > 1 && steps.last * steps.unit > high + 1e-10 * steps.unit);
        }
        let (from, to) = (steps.first * steps.unit, steps.last * steps.unit);
        let (from, to) = if self.start > self.end { (to, from) } else { (from, to) };
        TickPlan { from, to, code: steps.count() as i32 * if self.log { -1 } else { 1 } }
    }

    pub fn ticks(&self, plan: TickPlan) -> Vec<f64> {
        if !self.log || plan.code < 0 {
            let count = plan.code.unsigned_abs().clamp(1, 10_000);
            let tick = |at: u32| plan.from + f64::from(at) / f64::from(count) * (plan.to - plan.from);
            let tiny = (plan.to - plan.from).abs() / (100.0 * f64::from(count));
            return (0..=count).map(tick).map(|x| if x.abs() < tiny { 0.0 } else { x }).collect();
        }
        let (low, high) = (self.start.min(self.end).max(-308.0), self.start.max(self.end).min(308.0));
        let (multiples, first, stride): (&[f64], _, _) = match plan.code {
            1 => (&[1.0], low.ceil(), (high.floor() - low.ceil()) as usize / 7 + 1),
            2 => (&[1.0, 5.0], low.floor(), 1),
            _ => (&[1.0, 2.0, 5.0], low.floor(), 1),
        };
        let decades = (first as i32..=high as i32).step_by(stride);
        decades
            .flat_map(|power| multiples.iter().map(move |k| k * 10f64.powi(power)))
            .filter(|&x| self.shows(x))
            .collect()
    }
}
