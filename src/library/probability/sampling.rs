//! Seeding the generator, and drawing samples.

use crate::library::prelude::*;
use crate::stats::random::{Generator, Indexing};
use crate::stats::{quantile, rounding};

choices!(Indexing { Rejection = "Rejection", Rounding = "Rounding" });

/// The workspace's random number generator.
pub fn generator(r: &mut Interp) -> &mut Generator {
    r.state::<Generator>()
}

/// Weights scaled to sum to one.
pub fn normalised(weights: &[f64]) -> Res<Vec<f64>> {
    let total: f64 = weights.iter().sum();
    match () {
        _ if !total.is_finite() => bail!("NA in probability vector"),
        _ if weights.iter().any(|&weight| weight < 0.0) => bail!("negative probability"),
        _ if total == 0.0 => bail!("no positive probabilities"),
        _ => Ok(weights.iter().map(|weight| weight / total).collect()),
    }
}

fn choose_kinds(r: &mut Interp, kind: Option<Text>, normal_kind: Option<Text>, sample_kind: Option<Text>) -> Res<()> {
    for (given, only) in [(kind, "Mersenne-Twister"), (normal_kind, "Inversion")] {
        if let Some(other) = given.filter(|given| *given != "default" && !only.starts_with(&**given)) {
            return Err(
                error!("the generator '{other}' is not supported").hint(format!("gosset has R's default, \"{only}\""))
            );
        }
    }
    if let Some(word) = sample_kind {
        let indexing = if word == "default" {
            Indexing::default()
        } else {
            Indexing::from_value(r, word.into(), sym!("sample.kind"))?
        };
        if indexing == Indexing::Rounding {
            warn("non-uniform 'Rounding' sampler used");
        }
        generator(r).indexing = indexing;
    }
    Ok(())
}

fn kinds(r: &mut Interp) -> Res {
    Ok(texts(["Mersenne-Twister", "Inversion", generator(r).indexing.word()]).into())
}

fn positions(r: &mut Interp, count: usize, size: usize, replace: bool, prob: Option<Numbers>) -> Res<Vec<usize>> {
    check_length(size as f64)?;
    if count == 0 && size > 0 {
        return Err(error!("invalid first argument").hint("there is nothing to sample from"));
    }
    if prob.as_ref().is_some_and(|prob| prob.len() != count) {
        return Err(error!("incorrect number of probabilities")
            .hint(format!("`prob` needs {count} values, one for each element")));
    }
    if !replace && size > count {
        return Err(error!("cannot take a sample larger than the population when 'replace = FALSE'")
            .hint(format!("{size} values were asked for, out of {count}; add replace = TRUE to allow repeats")));
    }
    let generator = generator(r);
    Ok(match prob.map(|prob| normalised(&prob)).transpose()? {
        None if replace || size < 2 => generator.with_replacement(count, size),
        None => generator.without_replacement(count, size),
        Some(weights) if replace => generator.weighted_with_replacement(&weights, size),
        Some(weights) if weights.iter().filter(|&&weight| weight > 0.0).count() < size => {
            bail!("too few positive probabilities")
        }
        Some(weights) => generator.weighted_without_replacement(&weights, size),
    })
}

builtins!(
    /// Starts the random numbers from a known point, so that a simulation can be repeated. The draws are R's.
    ///
    /// - `sample.kind`: `"Rounding"` makes `sample` draw as it did before R 3.6.
    ///
    /// > set.seed(42); runif(2)
    #[r("set.seed(seed, kind = NULL, normal.kind = NULL, sample.kind = NULL)")]
    fn set_seed(
        r: &mut Interp,
        seed: Value,
        kind: Option<Text>,
        normal_kind: Option<Text>,
        sample_kind: Option<Text>,
    ) -> Res<()> {
        let mut fresh = match seed.integers().ok().and_then(|seed| seed.first().copied()) {
            _ if seed.is_null() => Generator::default(),
            Some(seed) if seed != NA_INT => Generator::seeded(seed as u32),
            _ => bail!("supplied seed is not a valid integer"),
        };
        choose_kinds(r, kind, normal_kind, sample_kind)?;
        let generator = generator(r);
        fresh.indexing = generator.indexing;
        *generator = fresh;
        Ok(())
    }

    /// The names of the generators in use. Only `sample.kind` can be changed.
    ///
    /// > RNGkind()
    #[r("RNGkind(kind = NULL, normal.kind = NULL, sample.kind = NULL)")]
    fn rng_kind(
        r: &mut Interp,
        kind: Option<Text>,
        normal_kind: Option<Text>,
        sample_kind: Option<Text>,
    ) -> Res<Forwarded> {
        let (before, asking) = (kinds(r)?, kind.is_none() && normal_kind.is_none() && sample_kind.is_none());
        choose_kinds(r, kind, normal_kind, sample_kind)?;
        r.visible = asking;
        Ok(Forwarded(before))
    }

    /// Draws as an earlier version of R did, from 1.7 on.
    ///
    /// > RNGversion("4.0.0"); RNGkind()
    #[r("RNGversion(vstr)")]
    fn rng_version(r: &mut Interp, vstr: Text) -> Res<Invisible> {
        let version: Vec<u32> = vstr.split('.').map_while(|part| part.parse().ok()).collect();
        if version.len() < 2 || version < vec![1, 7] {
            return Err(invalid("vstr", "a version of R from \"1.7.0\" on", &vstr.into()));
        }
        let before = kinds(r)?;
        choose_kinds(r, None, None, Some(if version < vec![3, 6] { "Rounding" } else { "Rejection" }.into()))?;
        Ok(Invisible(before))
    }

    /// A random sample of the elements of `x`, or a random order of them. A single number `n` stands for `1:n`.
    ///
    /// - `replace`: whether an element can be drawn again.
    /// - `prob`: a weight for each element.
    ///
    /// > set.seed(1); sample(10); sample(c("H", "T"), 5, replace = TRUE, prob = c(0.7, 0.3))
    #[r("sample(x, size, replace = FALSE, prob = NULL)")]
    fn sample(r: &mut Interp, x: Value, size: Option<usize>, replace: bool, prob: Option<Numbers>) -> Res {
        if let Some(n) = x.number().filter(|n| x.len() == 1 && x.is_numeric() && n.is_finite() && *n >= 1.0) {
            return sample_int(r, n as usize, size, replace, prob);
        }
        let drawn = positions(r, x.len(), size.unwrap_or(x.len()), replace, prob)?;
        if x.is_atomic() && !x.has_attributes() {
            Ok(x.take(&drawn))
        } else {
            r.call("[", args![x, Value::positions(drawn)])
        }
    }

    /// A random sample of the numbers from 1 to `n`.
    ///
    /// > set.seed(1); sample.int(100, 3)
    #[r("sample.int(n, size = n, replace = FALSE, prob = NULL)")]
    fn sample_int(r: &mut Interp, n: usize, size: Option<usize>, replace: bool, prob: Option<Numbers>) -> Res {
        let drawn = positions(r, n, size.unwrap_or(n), replace, prob)?;
        Ok(if n > i32::MAX as usize {
            drawn.iter().map(|&at| at as f64 + 1.0).collect()
        } else {
            Value::positions(drawn)
        })
    }

    /// Adds a little noise to numbers, so that equal points can be told apart in a plot.
    ///
    /// - `amount`: the most that is added or taken away; by default `factor` fifths of the smallest gap.
    ///
    /// > set.seed(1); jitter(c(1, 1, 2, 2))
    #[r("jitter(x, factor = 1, amount = NULL)")]
    fn jitter(r: &mut Interp, x: Value, factor: f64, amount: Option<f64>) -> Res {
        if x.is_empty() {
            return Ok(x);
        }
        let x = Numbers::new(x, "x")?;
        let finite = quantile::sorted(&x.iter().copied().filter(|x| x.is_finite()).collect::<Vec<_>>());
        let (least, greatest) = (finite.first().unwrap_or(&0.0), finite.last().unwrap_or(&0.0));
        let span = [greatest - least, least.abs()].into_iter().find(|&span| span != 0.0).unwrap_or(1.0);
        let amount = match amount {
            Some(0.0) => factor * span / 50.0,
            Some(amount) => amount,
            None => {
                let rounded: Vec<f64> =
                    finite.iter().map(|&x| rounding::round(x, 3 - span.log10().floor() as i32)).collect();
                let gap = rounded.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.0).reduce(f64::min);
                factor / 5.0 * gap.unwrap_or(rounded.first().filter(|&&x| x != 0.0).unwrap_or(&span) / 10.0).abs()
            }
        };
        let noise = r.call("runif", args![x.len(), -amount, amount])?;
        r.call("+", args![x.value(), noise])
    }

    /// Evenly spaced probabilities, at which a quantile plot reads its theoretical distribution.
    ///
    /// > ppoints(5)
    #[r("ppoints(n, a = if (n <= 10) 3/8 else 1/2)")]
    fn ppoints(_: &mut Interp, n: Value, a: Option<f64>) -> Res {
        let n = if n.len() == 1 { n.number().unwrap_or(0.0) } else { n.len() as f64 };
        let a = a.unwrap_or(if n <= 10.0 { 0.375 } else { 0.5 });
        Ok((1..=check_length(n.max(0.0))?).map(|i| (i as f64 - a) / (n + 1.0 - 2.0 * a)).collect())
    }
);
