//! Curves through points, and running filters.

use crate::interrupt::checkpoint;
use crate::library::language::functions::function_of;
use crate::library::prelude::*;
use crate::stats::numeric::interpolation::{Spline, SplineKind, piecewise};

choices!(
    enum Join {
        Linear = "linear",
        Constant = "constant",
    }
);
choices!(SplineKind { CubicEnds = "fmm", Periodic = "periodic", Natural = "natural", Monotone = "monoH.FC" });
choices!(
    enum Filtering {
        Convolution = "convolution",
        Recursive = "recursive",
    }
);

/// Complete points, with `x` rising strictly.
struct Points {
    x: Vec<f64>,
    y: Vec<f64>,
}

impl Points {
    /// From two vectors, two columns, or heights alone. `ties` is a function that joins the heights at one place.
    fn new(r: &mut Interp, x: Value, y: Option<Value>, ties: Option<Value>) -> Res<Points> {
        let (x, y) = match (y, if x.is_list() { x.elements().to_vec() } else { x.plain_columns() }.as_slice()) {
            (Some(y), _) => (x, y),
            (None, _) if x.find_field("x").and(x.find_field("y")).is_some() => (x.field("x"), x.field("y")),
            (None, [x, y, ..]) => (x.clone(), y.clone()),
            (None, _) => (Value::positions(0..x.len()), x),
        };
        if x.len() != y.len() {
            return Err(error!("'x' and 'y' lengths differ").hint(format!("they are {} and {}", x.len(), y.len())));
        }
        let mut pairs: Vec<(f64, f64)> = x
            .doubles()?
            .iter()
            .copied()
            .zip(y.doubles()?.iter().copied())
            .filter(|(x, y)| !x.is_nan() && !y.is_nan())
            .collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut points, ordered) =
            (Points { x: Vec::new(), y: Vec::new() }, ties.as_ref().and_then(Value::text) == Some("ordered"));
        for tied in pairs.chunk_by(|a, b| a.0 == b.0 && !ordered) {
            points.x.push(tied[0].0);
            points.y.push(if let [only] = tied {
                only.1
            } else {
                let join = Callable::from_value(r, ties.clone().unwrap_or("mean".into()), sym!("ties"))?;
                r.apply(&join.0, args![tied.iter().map(|point| point.1).collect::<Value>()])?
                    .number()
                    .unwrap_or(NA_REAL)
            });
        }
        if ties.is_none() && points.x.len() < pairs.len() {
            warn("collapsing to unique 'x' values");
        }
        if points.x.is_empty() {
            bail!("zero non-NA points");
        }
        Ok(points)
    }

    fn ends(&self) -> [usize; 2] {
        [0, self.x.len() - 1]
    }

    /// The values to the left and to the right of all points.
    fn outside(&self, method: Join, given: [Option<f64>; 2], rule: &[i32]) -> Res<[f64; 2]> {
        if method == Join::Linear && self.x.len() < 2 {
            bail!("need at least two non-NA values to interpolate");
        }
        let rules = [rule.first(), rule.last()];
        Ok([0, 1].map(|side| {
            given[side].unwrap_or(if rules[side] == Some(&2) { self.y[self.ends()[side]] } else { NA_REAL })
        }))
    }

    fn spline(&mut self, kind: SplineKind) -> Spline<'_> {
        let [first, last] = self.ends();
        if kind == SplineKind::Periodic && self.y[first] != self.y[last] {
            warn("spline: first and last y values differ - using y[1] for both");
            self.y[last] = self.y[first];
        }
        Spline::new(&self.x, &self.y, kind)
    }
}

fn spaced(r: &mut Interp, from: f64, to: f64, count: usize) -> Res {
    r.call("seq", args![from, to, "length.out" => count])
}

choices!(
    enum Overlap {
        Circular = "circular",
        Open = "open",
        Filter = "filter",
    }
);

builtins!(
    /// Interpolates between points by straight lines, or by steps. It returns a list of `x` and `y`.
    ///
    /// - `xout`: where to interpolate; by default at `n` evenly spaced places.
    /// - `rule`: 1 gives `NA` beyond the data, and 2 the nearest value.
    ///
    /// > approx(c(1, 2, 4), c(10, 20, 0), xout = c(1.5, 3, 5))
    #[r(
        "approx(x, y = NULL, xout, method = \"linear\", n = 50, yleft, yright, rule = 1, f = 0, ties = mean, na.rm = TRUE)"
    )]
    fn approx(
        r: &mut Interp,
        x: Value,
        y: Option<Value>,
        xout: Option<Value>,
        method: Join,
        n: usize,
        yleft: Option<f64>,
        yright: Option<f64>,
        rule: Vec<i32>,
        f: f64,
        ties: Option<Value>,
    ) -> Res {
        let points = Points::new(r, x, y, ties)?;
        let ([left, right], [first, last]) =
            (points.outside(method, [yleft, yright], &rule)?, points.ends().map(|end| points.x[end]));
        let xout = xout.map_or_else(|| spaced(r, first, last, n), Ok)?;
        let height = |&at: &f64| match at {
            _ if at.is_nan() => at,
            _ if at < first => left,
            _ if at > last => right,
            _ => piecewise(&points.x, &points.y, at, (method == Join::Constant).then_some(f)),
        };
        Ok(list!["x" => &xout, "y" => xout.doubles()?.iter().map(height).collect::<Value>()])
    }

    /// Makes a function that interpolates between points by straight lines, or by steps.
    ///
    /// > rainfall <- approxfun(c(0, 10, 20), c(5, 9, 2), rule = 2); rainfall(c(5, 25))
    #[r("approxfun(x, y = NULL, method = \"linear\", yleft, yright, rule = 1, f = 0, ties = mean, na.rm = TRUE)")]
    fn approxfun(
        r: &mut Interp,
        x: Value,
        y: Option<Value>,
        method: Join,
        yleft: Option<f64>,
        yright: Option<f64>,
        rule: Vec<i32>,
        f: f64,
        ties: Option<Value>,
    ) -> Res {
        let points = Points::new(r, x, y, ties)?;
        let [yleft, yright] = points.outside(method, [yleft, yright], &rule)?;
        let kept = list!["x" => points.x, "y" => points.y, "method" => method.word(), "yleft" => yleft, "yright" => yright, "f" => f];
        function_of(r, "function(v) approx(x, y, v, method, 1, yleft, yright, 1, f, \"ordered\")$y", &kept)
    }

    /// Interpolates between points by a smooth cubic curve. It returns a list of `x` and `y`, ready for `lines`.
    ///
    /// - `method`: `"natural"` is straight beyond the ends, `"periodic"` repeats, and `"monoH.FC"` does not overshoot.
    /// - `deriv`: which derivative to give; R has this only in `splinefun`.
    ///
    /// > spline(1:4, c(1, 4, 9, 16), n = 5)
    #[r(
        "spline(x, y = NULL, n = 3 * length(x), method = \"fmm\", xmin = min(x), xmax = max(x), xout, ties = mean, deriv = 0)"
    )]
    fn spline(
        r: &mut Interp,
        x: Value,
        y: Option<Value>,
        n: Option<usize>,
        method: SplineKind,
        xmin: Option<f64>,
        xmax: Option<f64>,
        xout: Option<Value>,
        ties: Option<Value>,
        deriv: usize,
    ) -> Res {
        if deriv > 3 {
            bail!("'deriv' must be between 0 and 3");
        }
        let mut points = Points::new(r, x, y, ties)?;
        let [first, last] = points.ends().map(|end| points.x[end]);
        let xout = xout.map_or_else(
            || spaced(r, xmin.unwrap_or(first), xmax.unwrap_or(last), n.unwrap_or(3 * points.x.len())),
            Ok,
        )?;
        let spline = points.spline(method);
        Ok(list!["x" => &xout, "y" => xout.doubles()?.iter().map(|&at| spline.at(at, deriv)).collect::<Value>()])
    }

    /// Makes a function that follows a smooth cubic curve through points. Its `deriv` argument gives slopes.
    ///
    /// > curve <- splinefun(1:4, c(1, 4, 9, 16)); curve(2.5); curve(2.5, deriv = 1)
    #[r("splinefun(x, y = NULL, method = c(\"fmm\", \"periodic\", \"natural\", \"monoH.FC\"), ties = mean)")]
    fn splinefun(r: &mut Interp, x: Value, y: Option<Value>, method: SplineKind, ties: Option<Value>) -> Res {
        let points = Points::new(r, x, y, ties)?;
        let kept = list!["knots" => points.x, "heights" => points.y, "method" => method.word()];
        function_of(r, "function(x, deriv = 0L) spline(knots, heights, 1, method, xout = x, deriv = deriv)$y", &kept)
    }

    /// A moving weighted sum of a series, such as a moving average. To pick rows of a data frame, use `subset`.
    ///
    /// - `sides`: 2 centres the weights; 1 uses only the present and the past.
    /// - `method`: `"recursive"` adds the weighted past results to each value, as in an autoregression.
    ///
    /// > filter(c(3, 5, 4, 8, 9, 7), rep(1/3, 3))
    #[r("filter(x, filter, method = c(\"convolution\", \"recursive\"), sides = 2L, circular = FALSE, init = NULL)")]
    fn filter(
        r: &mut Interp,
        x: Value,
        filter: Lazy,
        method: Lazy,
        sides: usize,
        circular: bool,
        init: Option<Vec<f64>>,
    ) -> Res {
        if x.is_frame() || x.ncol() > 1 {
            return Err(error!("filter() takes one numeric series")
                .hint("dplyr's filter() is not in gosset; pick rows with subset(data, condition)"));
        }
        let (x, weights, method) = (Numbers::new(x, "x")?, Numbers::new(filter.value(r)?, "filter")?, method.value(r)?);
        let (n, k) = (x.len(), weights.len());
        let weighted = |term: &dyn Fn(usize) -> f64| {
            checkpoint();
            Some((0..k).map(|lag| weights[lag] * term(lag)).sum::<f64>()).filter(|sum| !sum.is_nan()).unwrap_or(NA_REAL)
        };
        let values: Vec<f64> = match Filtering::from_value(r, method, sym!("method"))? {
            _ if weights.value().has_na() => bail!("missing values in 'filter'"),
            Filtering::Convolution if k > n => bail!("'filter' is longer than time series"),
            Filtering::Convolution if !(1..=2).contains(&sides) => bail!("argument 'sides' must be 1 or 2"),
            Filtering::Convolution => {
                let value = |at: usize| if circular || (n..2 * n).contains(&at) { x[at % n] } else { NA_REAL };
                (0..n).map(|at| weighted(&|lag| value(n + at + (sides - 1) * (k / 2) - lag))).collect()
            }
            Filtering::Recursive => {
                let mut past: Vec<f64> = init.map_or(vec![0.0; k], |init| init.into_iter().rev().collect());
                if past.len() != k {
                    bail!("length of 'init' must equal length of 'filter'");
                }
                x.iter().for_each(|x| past.push(x + weighted(&|lag| past[past.len() - 1 - lag])));
                past.split_off(k)
            }
        };
        Ok(Value::from(values).with_attr("tsp", vec![1.0, n as f64, 1.0]).with_class(&["ts"]))
    }

    /// Sums of products of two sequences at each shift. With `y` reversed and `type = "open"`, it is the distribution
    /// of the sum of two independent counts.
    ///
    /// - `type`: `"circular"` wraps round, `"open"` pads with zeros, and `"filter"` keeps the shifts that overlap fully.
    ///
    /// > die <- rep(1/6, 6); round(36 * convolve(die, rev(die), type = "open")); convolve(1:3, c(0, 1, 0.5))
    #[r("convolve(x, y, conj = TRUE, type = c(\"circular\", \"open\", \"filter\"))")]
    fn convolve(r: &mut Interp, x: Numbers, y: Numbers, type_: Overlap) -> Res<Vec<f64>> {
        let (count, reach) = (x.len() as isize, y.len() as isize);
        let shifts = match type_ {
            Overlap::Circular if count != reach => bail!("length mismatch in convolution"),
            Overlap::Circular => 0..count,
            Overlap::Open => 1 - reach..count,
            Overlap::Filter => 0..count - reach + 1,
        };
        let element = |at: isize| x.get(if type_ == Overlap::Circular { at % count } else { at } as usize);
        let total = |shift: isize| y.iter().zip(shift..).filter_map(|(y, at)| Some(y * element(at)?)).sum();
        shifts.map(|shift| r.check_interrupt().map(|()| total(shift))).collect()
    }
);
