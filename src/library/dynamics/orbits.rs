//! The long-run behaviour of a map, as a parameter varies.

use crate::library::numerics::function::single_number;
use crate::library::prelude::*;
use crate::stats::dynamics::maps::Orbit;

choices!(
    enum Picture {
        Orbit = "orbit",
        Lyapunov = "lyapunov",
    }
);

builtins!(
    /// The long-run orbit of `x <- map(x, value)` at each value of a parameter. R does not have it.
    ///
    /// `$orbit` has a row of `keep` successive states for each value. `$period` is the length of the cycle, or `NA` if
    /// there is none up to 64. `$lyapunov` is the mean logarithm of the map's slope along the orbit: negative on a stable
    /// cycle, and positive in chaos. `plot` draws the diagram.
    ///
    /// - `transient`: the steps that are passed over first.
    ///
    /// > orbit.diagram(function(x, r) r * x * (1 - x), values = c(2.8, 3.2, 3.5), x0 = 0.2)
    ///   value period   lyapunov
    /// 1   2.8      1 -0.2231436
    /// 2   3.2      2 -0.9162907
    /// 3   3.5      4 -0.8725073
    #[r("orbit.diagram(map, values, x0, transient = 1000, keep = 100)")]
    fn orbit_diagram(r: &mut Interp, map: Callable, values: Numbers, x0: f64, transient: usize, keep: usize) -> Res {
        if values.is_empty() || values.value().has_na() || !x0.is_finite() {
            bail!("'values' and 'x0' must be numbers, none missing");
        }
        check_length(values.len() as f64 * keep as f64)?;
        let mut orbits = Vec::new();
        for &value in values.iter() {
            let step = |x: f64| {
                r.check_interrupt().and_then(|()| single_number(&r.apply(&map.0, args![x, value])?, "orbit.diagram"))
            };
            orbits.push(Orbit::follow(step, x0, transient, keep)?);
        }
        let escaped: Vec<f64> =
            values.iter().zip(&orbits).filter(|(_, orbit)| orbit.points[0].is_nan()).map(|(&value, _)| value).collect();
        if let Some(first) = escaped.first() {
            warn(format!(
                "the orbit does not stay finite for {} of the values, the first being {first}",
                escaped.len()
            ));
        }
        let states: Value = (0..keep)
            .flat_map(|step| orbits.iter().map(move |orbit| orbit.points[orbit.points.len() - keep + step]))
            .collect();
        Ok(list![
            "values" => values.to_vec(),
            "orbit" => states.with_dim(&[values.len(), keep]),
            "period" => orbits.iter().map(|orbit| orbit.period().map_or(NA_INT, |period| period as i32)).collect::<Value>(),
            "lyapunov" => orbits.iter().map(|orbit| orbit.lyapunov).collect::<Value>(),
        ].with_class(&["orbit.diagram"]))
    }

    /// Prints the period and the Lyapunov exponent at each value of an orbit diagram.
    ///
    /// > print(orbit.diagram(function(x, r) x * exp(r * (1 - x)), 1.5, x0 = 0.2), digits = 3)
    ///   value period lyapunov
    /// 1   1.5      1   -0.693
    #[r("print.orbit.diagram(x, ...)")]
    fn print_orbits(r: &mut Interp, x: Value, dots: LazyDots) -> Res<Invisible> {
        let table = Frame::new([
            ("value", x.field("values")),
            ("period", x.field("period")),
            ("lyapunov", x.field("lyapunov")),
        ]);
        r.call("print", dots.after(args![table]))?;
        Ok(Invisible(x))
    }

    /// Draws an orbit diagram, or with `"lyapunov"` the exponent against the parameter.
    ///
    /// > may <- orbit.diagram(function(x, r) r * x * (1 - x), seq(2.8, 4, 0.2), 0.2); plot(may); dim(may$orbit)
    /// [1]   7 100
    #[r("plot.orbit.diagram(x, y = c(\"orbit\", \"lyapunov\"), ...)")]
    fn plot_orbits(r: &mut Interp, x: Value, y: Picture, dots: LazyDots) -> Res<()> {
        let (values, states) = (x.field("values"), x.field("orbit").bare());
        if y == Picture::Orbit {
            return r.call("plot", dots.overriding(args![values.recycled(states.len()), states, "pch" => ".", "xlab" => "parameter", "ylab" => "long-run states"])).map(drop);
        }
        r.call(
            "plot",
            dots.overriding(
                args![values, x.field("lyapunov"), "type" => "l", "xlab" => "parameter", "ylab" => "Lyapunov exponent"],
            ),
        )?;
        r.call("abline", args!["h" => 0, "lty" => 2]).map(drop)
    }
);
