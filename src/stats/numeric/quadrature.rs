//! Adaptive Gauss-Kronrod integration with extrapolation: QAGS and QAGI of QUADPACK (Piessens and others 1983).

struct Node {
    position: f64,
    kronrod: f64,
    gauss: f64,
}

/// The centre, and then the positive nodes, of the 21-point rule.
const FINITE_RULE: &[Node] = &[
    Node { position: 0.0, kronrod: 0.1494455540029169, gauss: 0.0 },
    Node { position: 0.9739065285171717, kronrod: 0.032558162307964725, gauss: 0.06667134430868814 },
    Node { position: 0.8650633666889845, kronrod: 0.07503967481091996, gauss: 0.1494513491505806 },
    Node { position: 0.6794095682990244, kronrod: 0.10938715880229764, gauss: 0.21908636251598204 },
    Node { position: 0.4333953941292472, kronrod: 0.13470921731147334, gauss: 0.26926671930999635 },
    Node { position: 0.14887433898163122, kronrod: 0.14773910490133849, gauss: 0.29552422471475287 },
    Node { position: 0.9956571630258081, kronrod: 0.011694638867371874, gauss: 0.0 },
    Node { position: 0.9301574913557082, kronrod: 0.054755896574351995, gauss: 0.0 },
    Node { position: 0.7808177265864169, kronrod: 0.0931254545836976, gauss: 0.0 },
    Node { position: 0.5627571346686047, kronrod: 0.12349197626206584, gauss: 0.0 },
    Node { position: 0.2943928627014602, kronrod: 0.14277593857706009, gauss: 0.0 },
];

/// The same of the 15-point rule.
const INFINITE_RULE: &[Node] = &[
    Node { position: 0.0, kronrod: 0.20948214108472782, gauss: 0.4179591836734694 },
    Node { position: 0.9914553711208126, kronrod: 0.022935322010529224, gauss: 0.0 },
    Node { position: 0.9491079123427585, kronrod: 0.06309209262997856, gauss: 0.1294849661688697 },
    Node { position: 0.8648644233597691, kronrod: 0.10479001032225019, gauss: 0.0 },
    Node { position: 0.7415311855993945, kronrod: 0.14065325971552592, gauss: 0.27970539148927664 },
    Node { position: 0.5860872354676911, kronrod: 0.1690047266392679, gauss: 0.0 },
    Node { position: 0.4058451513773972, kronrod: 0.19035057806478542, gauss: 0.3818300505051189 },
    Node { position: 0.20778495500789848, kronrod: 0.20443294007529889, gauss: 0.0 },
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    Subdivisions,
    Roundoff,
    BadIntegrand,
    ExtrapolationRoundoff,
    Divergent,
}

#[derive(Clone, Copy, Debug)]
pub struct Integral {
    pub value: f64,
    pub error: f64,
    pub subdivisions: usize,
    pub trouble: Option<Trouble>,
}

#[derive(Clone, Copy, Debug)]
pub struct Accuracy {
    pub relative: f64,
    pub absolute: f64,
    pub subdivisions: usize,
}

#[derive(Clone, Copy)]
struct Piece {
    lower: f64,
    upper: f64,
    value: f64,
    error: f64,
    /// The integrals of the absolute value, and of the absolute deviation from the mean.
    magnitude: f64,
    variation: f64,
}

impl Piece {
    fn new<E>(
        f: &mut impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
        rule: &[Node],
        lower: f64,
        upper: f64,
    ) -> Result<Piece, E> {
        let (centre, radius) = (0.5 * (lower + upper), 0.5 * (upper - lower));
        let sides =
            rule[1..].iter().flat_map(|node| [centre - radius * node.position, centre + radius * node.position]);
        let values = f(&std::iter::once(centre).chain(sides).collect::<Vec<_>>())?;
        let total = |weight: fn(&Node) -> f64, term: &dyn Fn(f64) -> f64| {
            let pairs = rule[1..].iter().zip(values[1..].chunks(2));
            pairs.fold(weight(&rule[0]) * term(values[0]), |sum, (node, pair)| {
                sum + weight(node) * (term(pair[0]) + term(pair[1]))
            })
        };
        let fine = total(|node| node.kronrod, &|y| y);
        let magnitude = total(|node| node.kronrod, &f64::abs) * radius.abs();
        let variation = total(|node| node.kronrod, &|y| (y - 0.5 * fine).abs()) * radius.abs();
        let gap = ((fine - total(|node| node.gauss, &|y| y)) * radius).abs();
        let error = if variation == 0.0 { gap } else { variation * (200.0 * gap / variation).powf(1.5).min(1.0) };
        Ok(Piece {
            lower,
            upper,
            value: fine * radius,
            error: error.max(50.0 * f64::EPSILON * magnitude),
            magnitude,
            variation,
        })
    }

    fn width(&self) -> f64 {
        (self.upper - self.lower).abs()
    }
}

/// The limit of a sequence, by Wynn's epsilon algorithm.
struct Extrapolation {
    /// The two lowest diagonals of the table, interleaved.
    table: Vec<f64>,
    limits: Vec<f64>,
}

impl Extrapolation {
    /// Adds a term, and gives the limit and its error.
    fn add(&mut self, term: f64) -> (f64, f64) {
        let table = &mut self.table;
        table.push(term);
        let (count, mut limit, mut least_error) = (table.len(), term, f64::MAX);
        table.extend([f64::MAX, term]);
        let (mut kept, steps) = (count.min(49), (count - 1) / 2);
        table[count - 1] = f64::MAX;
        for step in 0..steps {
            let at = count - 1 - 2 * step;
            let (e0, e1, e2, e3) = (table[at - 2], table[at - 1], table[at + 2], table[at]);
            let level = |a: f64, b: f64| (a - b).abs() <= a.abs().max(b.abs()) * f64::EPSILON;
            if level(e2, e1) && level(e1, e0) {
                table.truncate(count);
                return (e2, ((e2 - e1).abs() + (e1 - e0).abs()).max(5.0 * f64::EPSILON * e2.abs()));
            }
            table[at] = e1;
            let sum = 1.0 / (e1 - e3) + 1.0 / (e2 - e1) - 1.0 / (e1 - e0);
            if level(e1, e3) || level(e2, e1) || level(e1, e0) || (sum * e1).abs() <= 1e-4 {
                kept = 2 * step + 1;
                break;
            }
            table[at] = e1 + 1.0 / sum;
            let error = (e2 - e1).abs() + (table[at] - e2).abs() + (e1 - e0).abs();
            if error <= least_error {
                (limit, least_error) = (table[at], error);
            }
        }
        (0..=steps).map(|step| (count + 1) % 2 + 2 * step).for_each(|at| table[at] = table[at + 2]);
        table.truncate(count);
        table.drain(..count - kept);
        let drift = self
            .limits
            .last_chunk::<3>()
            .map_or(f64::MAX, |recent| recent.iter().rev().map(|earlier| (limit - earlier).abs()).sum());
        self.limits.push(limit);
        (limit, drift.max(5.0 * f64::EPSILON * limit.abs()))
    }
}

/// The interval in pieces, the one with the largest error first.
struct Subdivision {
    pieces: Vec<Piece>,
    value: f64,
    error: f64,
    /// Bisections that gained nothing, before and during extrapolation, and those that made the error grow.
    stalls: [usize; 2],
    setbacks: usize,
    trouble: Option<Trouble>,
}

impl Subdivision {
    /// Returns the first half and the error of both.
    fn bisect<E>(
        &mut self,
        f: &mut impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
        rule: &[Node],
        at: usize,
        extrapolating: bool,
    ) -> Result<(Piece, f64), E> {
        let whole = self.pieces.remove(at);
        let middle = 0.5 * (whole.lower + whole.upper);
        let halves = [Piece::new(f, rule, whole.lower, middle)?, Piece::new(f, rule, middle, whole.upper)?];
        let (value, error) = (halves[0].value + halves[1].value, halves[0].error + halves[1].error);
        (self.value, self.error) = (self.value + value - whole.value, self.error + error - whole.error);
        for half in [halves[1], halves[0]] {
            self.pieces.insert(self.pieces.partition_point(|piece| piece.error > half.error), half);
        }
        if halves.iter().all(|half| half.variation != half.error) {
            self.stalls[usize::from(extrapolating)] +=
                usize::from((whole.value - value).abs() <= 1e-5 * value.abs() && error >= 0.99 * whole.error);
            self.setbacks += usize::from(self.pieces.len() > 10 && error > whole.error);
        }
        if whole.lower.abs().max(whole.upper.abs())
            <= (1.0 + 100.0 * f64::EPSILON) * (middle.abs() + 1e3 * f64::MIN_POSITIVE)
        {
            self.trouble = Some(Trouble::BadIntegrand);
        } else if self.stalls[0] + self.stalls[1] >= 10 || self.setbacks >= 20 {
            self.trouble = Some(Trouble::Roundoff);
        }
        Ok((halves[0], error))
    }

    fn integral(&self) -> Integral {
        Integral {
            value: self.pieces.iter().map(|piece| piece.value).sum(),
            error: self.error,
            subdivisions: self.pieces.len(),
            trouble: self.trouble,
        }
    }

    /// The extrapolated value, or the plain sum if that is the more reliable.
    fn conclude(mut self, first: Piece, value: f64, mut error: f64, correction: f64) -> Integral {
        if error == f64::MAX {
            return self.integral();
        }
        if self.trouble.is_some() || self.stalls[1] >= 5 {
            error += if self.stalls[1] >= 5 { correction } else { 0.0 };
            self.trouble.get_or_insert(Trouble::Roundoff);
            if if value != 0.0 && self.value != 0.0 {
                error / value.abs() > self.error / self.value.abs()
            } else {
                error > self.error
            } {
                return self.integral();
            }
        }
        let cancels = first.value.abs() < (1.0 - 50.0 * f64::EPSILON) * first.magnitude
            && value.abs().max(self.value.abs()) <= 0.01 * first.magnitude;
        let divergent = !cancels && (!(0.01..=100.0).contains(&(value / self.value)) || self.error > self.value.abs());
        Integral {
            value,
            error,
            subdivisions: self.pieces.len(),
            trouble: if divergent { Some(Trouble::Divergent) } else { self.trouble },
        }
    }
}

fn adapt<E>(
    f: &mut impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
    rule: &[Node],
    lower: f64,
    upper: f64,
    accuracy: Accuracy,
) -> Result<Integral, E> {
    let allowed = |value: f64| accuracy.absolute.max(accuracy.relative * value.abs());
    let first = Piece::new(f, rule, lower, upper)?;
    let mut all = Subdivision {
        pieces: vec![first],
        value: first.value,
        error: first.error,
        stalls: [0; 2],
        setbacks: 0,
        trouble: None,
    };
    if accuracy.subdivisions <= 1 {
        all.trouble = Some(Trouble::Subdivisions);
    } else if first.error <= 100.0 * f64::EPSILON * first.magnitude && first.error > allowed(first.value) {
        all.trouble = Some(Trouble::Roundoff);
    }
    if all.trouble.is_some()
        || first.error <= allowed(first.value) && first.error != first.variation
        || first.error == 0.0
    {
        return Ok(all.integral());
    }
    let mut sequence = Extrapolation { table: vec![first.value], limits: Vec::new() };
    let (mut limit, mut limit_error, mut correction, mut failures) = (first.value, f64::MAX, 0.0, 0);
    // Before each extrapolation, the pieces wider than `narrow` are bisected until their error is below `goal`.
    let (mut narrow, mut wide_error, mut goal, mut next, mut extrapolating) =
        (0.375 * first.width(), 0.0, 0.0, 0, false);
    loop {
        let replaced = all.pieces[next].error;
        let (half, error) = all.bisect(f, rule, next, extrapolating)?;
        if all.pieces.len() >= accuracy.subdivisions {
            all.trouble = Some(Trouble::Subdivisions);
        }
        if all.error <= allowed(all.value) {
            return Ok(all.integral());
        } else if all.trouble.is_some() {
            break;
        } else if all.pieces.len() == 2 {
            (wide_error, goal) = (all.error, allowed(all.value));
            sequence.table.push(all.value);
            continue;
        } else if sequence.table.len() == 1 {
            continue;
        }
        wide_error += if half.width() > narrow { error } else { 0.0 } - replaced;
        extrapolating |= all.pieces[0].width() <= narrow;
        let wide = all.pieces.iter().position(|piece| piece.width() > narrow);
        if let Some(wide) = wide.filter(|_| !extrapolating || all.stalls[1] < 5 && wide_error > goal) {
            next = wide;
            continue;
        }
        let (value, error) = sequence.add(all.value);
        failures += 1;
        if failures > 5 && limit_error < 1e-3 * all.error {
            all.trouble = Some(Trouble::ExtrapolationRoundoff);
        }
        if error < limit_error {
            (limit, limit_error, correction, goal, failures) = (value, error, wide_error, allowed(value), 0);
        }
        if limit_error <= goal || all.trouble.is_some() {
            break;
        }
        (next, extrapolating, narrow, wide_error) = (0, false, 0.5 * narrow, all.error);
    }
    Ok(all.conclude(first, limit, limit_error, correction))
}

/// The integral of `f`, which gives a value for each of many places. The limits may be infinite.
pub fn integrate<E>(
    mut f: impl FnMut(&[f64]) -> Result<Vec<f64>, E>,
    lower: f64,
    upper: f64,
    accuracy: Accuracy,
) -> Result<Integral, E> {
    if lower.is_finite() && upper.is_finite() {
        return adapt(&mut f, FINITE_RULE, lower, upper, accuracy);
    } else if lower >= upper {
        let forward = if lower == upper {
            adapt(&mut |x| Ok(vec![0.0; x.len()]), FINITE_RULE, 0.0, 0.0, accuracy)
        } else {
            integrate(f, upper, lower, accuracy)
        }?;
        return Ok(Integral { value: 0.0 - forward.value, ..forward });
    }
    let origin = [lower, upper].into_iter().find(|limit| limit.is_finite()).unwrap_or(0.0);
    let mut folded = |t: &[f64]| {
        let mut values = vec![0.0; t.len()];
        for side in [upper, lower].into_iter().filter(|limit| limit.is_infinite()) {
            let places: Vec<f64> = t.iter().map(|t| origin + side.signum() * (1.0 - t) / t).collect();
            values.iter_mut().zip(f(&places)?).for_each(|(sum, value)| *sum += value);
        }
        Ok(values.iter().zip(t).map(|(value, t)| value / t / t).collect())
    };
    adapt(&mut folded, INFINITE_RULE, 0.0, 1.0, accuracy)
}
