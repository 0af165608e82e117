//! Making factors and arranging their levels.

use crate::library::prelude::*;
use crate::library::text::sprintf::general;
use crate::value::factor::level_code;
use crate::value::group::{Groups, match_texts, match_values};
use crate::value::order::order;

/// The factor with its levels renamed; levels given the same name merge, and those given `NA` go.
fn relabelled(factor: Factor, labels: &[Text], keep_na: bool) -> Factor {
    let mut levels: Vec<Text> = Groups::by(labels.iter()).first.into_iter().map(|at| labels[at].clone()).collect();
    levels.retain(|level| keep_na || !level.is_na());
    let recoded: Vec<i32> = match_texts(labels, &levels).into_iter().map(level_code).collect();
    Factor {
        codes: factor.indices().map(|level| level.map_or(NA_INT, |level| recoded[level])).collect(),
        levels,
        ..factor
    }
}

/// The factors that a grouping argument stands for: itself, or the elements of a list.
pub fn groupings(index: &Value) -> Res<Vec<Factor>> {
    if index.is_list() { index.elements().iter().map(Factor::of).collect() } else { Ok(vec![Factor::of(index)?]) }
}

/// `count` equal intervals over the range of `x`, widened a little at both ends.
fn even_breaks(x: &[f64], count: f64) -> Res<Vec<f64>> {
    if count.is_nan() || count < 2.0 {
        bail!("invalid number of intervals");
    }
    let (mut low, mut high) =
        x.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &x| (low.min(x), high.max(x)));
    let mut margin = (high - low) / 1000.0;
    if margin == 0.0 {
        let spread = if low == 0.0 { 1.0 } else { low.abs() } / 1000.0;
        (low, high, margin) = (low - spread, high + spread, 0.0);
    }
    let count = check_length(count)?;
    let mut breaks: Vec<f64> = (0..=count).map(|at| low + at as f64 * ((high - low) / count as f64)).collect();
    (breaks[0], breaks[count]) = (low - margin, high + margin);
    Ok(breaks)
}

fn interval_labels(breaks: &[f64], digits: usize, right: bool, include_lowest: bool) -> Vec<Text> {
    let spelled = |digits: usize| -> Vec<String> {
        let text = |&x: &f64| match x {
            f64::INFINITY => " Inf".to_owned(),
            f64::NEG_INFINITY => "-Inf".to_owned(),
            _ => general(x + 0.0, digits, false).replace('.', &style().decimal_mark.to_string()),
        };
        breaks.iter().map(text).collect()
    };
    let ends = (digits..=digits.max(12)).map(spelled).find(|ends| ends.windows(2).all(|pair| pair[0] != pair[1]));
    let label = |(at, pair): (usize, &[String])| {
        let open = if !right || include_lowest && at == 0 { '[' } else { '(' };
        let close = if right || include_lowest && at + 2 == breaks.len() { ']' } else { ')' };
        Text::from(format!("{open}{},{}{close}", pair[0], pair[1]))
    };
    ends.map_or_else(
        || texts((1..breaks.len()).map(|number| format!("Range_{number}"))),
        |ends| ends.windows(2).enumerate().map(label).collect(),
    )
}

/// Every combination of the levels. With `lex_order` the last factor varies fastest, as in a dictionary.
pub fn crossing(factors: &[Factor], separator: &str, lex_order: bool) -> Res<Factor> {
    let crossed = Factor::interaction(factors, separator)?;
    if !lex_order {
        return Ok(crossed);
    }
    let extents: Vec<usize> = factors.iter().map(|factor| factor.levels.len()).collect();
    let reversed: Vec<usize> = (0..extents.len()).rev().collect();
    let levels =
        crate::library::matrices::shape::permuted(&Value::from(&crossed.levels[..]).with_dim(&extents), &reversed);
    Ok(crossed.with_levels(levels.text_elements().to_vec()))
}

builtins!(
    /// A categorical variable. The first level is the baseline in models.
    ///
    /// - `levels`: the possible values, in order; by default the sorted distinct values.
    /// - `labels`: what to call them.
    ///
    /// > factor(c(1, 2, 1), levels = 1:2, labels = c("control", "treated"))
    #[r("factor(x = character(), levels, labels = levels, exclude = NA, ordered = is.ordered(x), nmax = NA)", with = None, ignores = "nmax")]
    #[r("ordered(x = character(), levels, labels = levels, exclude = NA, ordered = TRUE)", with = Some(true))]
    fn factor(
        _: &mut Interp,
        usually_ordered: Option<bool>,
        x: Value,
        levels: Option<Value>,
        labels: Option<Vec<Text>>,
        exclude: Value,
        ordered: Option<bool>,
    ) -> Res {
        let excluded = exclude.labels()?;
        let mut factor = match levels {
            None => {
                let plain = if x.is_list() && x.elements().iter().all(|item| item.len() == 1) {
                    x.labels()?.into_owned().into()
                } else {
                    x.clone()
                };
                let found = Factor::of(&plain)?.used();
                let missing = (found.codes.contains(&NA_INT) && !found.levels.contains(&Text::NA)).then_some(Text::NA);
                let levels: Vec<Text> =
                    found.levels.iter().cloned().chain(missing).filter(|level| !excluded.contains(level)).collect();
                if levels == found.levels { found } else { found.with_levels(levels) }
            }
            Some(levels) => {
                let names = levels.labels()?;
                let kept: Vec<usize> = (0..names.len()).filter(|&at| !excluded.contains(&names[at])).collect();
                let names: Vec<Text> = kept.iter().map(|&at| names[at].clone()).collect();
                if let Some(at) = Groups::by(names.iter())
                    .repeats()
                    .iter()
                    .position(|&repeated| repeated)
                    .filter(|_| labels.is_none())
                {
                    bail!("factor level [{}] is duplicated", at + 1);
                }
                let groups = Groups::of(&x);
                let recoded =
                    match_values(&x.pick(&groups.first).labels()?.into_owned().into(), &Value::from(&names[..]))?;
                Factor {
                    codes: groups.codes.iter().map(|&group| level_code(recoded[group as usize])).collect(),
                    levels: names,
                    ordered: false,
                }
            }
        };
        let count = factor.levels.len();
        match labels.as_deref() {
            None => {}
            Some(labels) if labels.len() == count => factor = relabelled(factor, labels, true),
            Some([stem]) => factor.levels = texts((1..=count).map(|number| format!("{stem}{number}"))),
            Some(labels) => bail!("invalid 'labels'; length {} should be 1 or {count}", labels.len()),
        }
        factor.ordered = ordered.or(usually_ordered).unwrap_or(x.inherits("ordered"));
        Ok(Value::from(factor).with_names_of(&x))
    }

    /// Converts to a factor, or an ordered one; a factor keeps its levels.
    ///
    /// > as.factor(c(10, 5, 10))
    #[r("as.factor(x)", with = "factor")]
    #[r("as.ordered(x)", with = "ordered")]
    fn as_factor(r: &mut Interp, class: &str, x: Value) -> Res {
        if x.inherits(class) { Ok(x) } else { factor(r, Some(class == "ordered"), x, None, None, Value::NA, None) }
    }

    /// The levels of a factor.
    ///
    /// > levels(iris$Species)
    #[r("levels(x)", generic)]
    fn levels(_: &mut Interp, x: Value) -> Value {
        x.attr("levels").into()
    }

    /// The number of levels.
    ///
    /// > nlevels(iris$Species)
    #[r("nlevels(x)")]
    fn nlevels(_: &mut Interp, x: Value) -> usize {
        x.attr("levels").map_or(0, Value::len)
    }

    /// Renames the levels, in their present order. Levels given the same name merge.
    ///
    /// > g <- factor(c("a", "b", "c")); levels(g) <- c("low", "low", "high"); g
    #[r("`levels<-`(x, value)", primitive)]
    fn set_levels(_: &mut Interp, x: Value, value: Value) -> Res {
        if !x.is_factor() {
            return Ok(x.with_attr("levels", value));
        }
        let old = Factor::of(&x)?;
        let new = if value.is_list() {
            let names = value.names_or_blank();
            let members = value.elements().iter().map(Value::labels).collect::<Res<Vec<_>>>()?;
            let renamed = |level: &Text| {
                members.iter().position(|members| members.contains(level)).map_or(Text::NA, |at| names[at].clone())
            };
            let labels: Vec<Text> = old.levels.iter().map(renamed).collect();
            relabelled(old, &labels, false).with_levels(names)
        } else if value.len() < old.levels.len() {
            return Err(error!("number of levels differs").hint(format!("the factor has {} levels", old.levels.len())));
        } else {
            relabelled(old, &value.labels()?, false)
        };
        Ok(Value::from(new.codes).with_attributes_of(&x).with_attr("levels", new.levels))
    }

    /// Drops the levels that do not occur, from a factor or from all those in a data frame.
    ///
    /// > droplevels(iris$Species[1:2])
    #[r("droplevels(x, exclude, except, ...)", generic)]
    fn droplevels(_: &mut Interp, x: Value) -> Res {
        let used =
            |x: &Value| Ok(if x.is_factor() { Value::from(Factor::of(x)?.used()).with_names_of(x) } else { x.clone() });
        match x.is_frame() {
            true => Ok(x.elements().iter().map(used).collect::<Res<Value>>()?.with_attributes_of(&x)),
            false if x.is_factor() => used(&x),
            false => Err(crate::eval::dispatch::no_method("droplevels", &crate::eval::dispatch::dispatch_classes(&x))),
        }
    }

    /// Makes one level the first, which is the baseline in models.
    ///
    /// > levels(relevel(PlantGrowth$group, ref = "trt2"))
    #[r("relevel(x, ref, ...)")]
    fn relevel(_: &mut Interp, x: Value, ref_: Value) -> Res {
        if !x.is_factor() || x.inherits("ordered") {
            return Err(error!("'relevel' only for (unordered) factors").hint("convert it first, with factor()"));
        }
        let mut levels = x.levels().to_vec();
        let at = crate::value::subscript::single_position(&ref_, levels.len(), Some(&levels))?
            .filter(|&at| at < levels.len());
        let absent = error!("'{}' must be an existing level", ref_.labels()?.concat())
            .hint(format!("the levels are {}", levels.join(", ")));
        levels[..=at.ok_or(absent)?].rotate_right(1);
        Ok(Value::from(Factor::of(&x)?.with_levels(levels)).with_names_of(&x))
    }

    /// Orders the levels by a summary of another variable.
    ///
    /// > levels(reorder(chickwts$feed, chickwts$weight, median))
    #[r("reorder(x, X, FUN = mean, ..., order = is.ordered(x), decreasing = FALSE)", generic)]
    fn reorder(
        r: &mut Interp,
        x: Value,
        x_capital: Value,
        fun: Callable,
        dots: LazyDots,
        order_: Option<bool>,
        decreasing: bool,
    ) -> Res {
        let factor = Factor::of(&x)?;
        let scores = r.call("tapply", dots.after(args![x_capital, factor.clone(), fun.0]))?;
        let ranked = super::sorting::ordering(std::slice::from_ref(&scores), &[decreasing.into()], Some(true))?;
        let levels = ranked.into_iter().filter_map(|at| factor.levels.get(at).cloned()).collect();
        let reordered = Factor { ordered: order_.unwrap_or(factor.ordered), ..factor.with_levels(levels) };
        Ok(Value::from(reordered).with_attr("scores", scores))
    }

    /// Makes `NA` a level, so that it is counted.
    ///
    /// > addNA(factor(c("a", NA)))
    #[r("addNA(x, ifany = FALSE)")]
    fn add_na(_: &mut Interp, x: Value, ifany: bool) -> Res<Factor> {
        let factor = Factor::of(&x)?;
        let needless = factor.levels.contains(&Text::NA) || ifany && !x.has_na();
        Ok(if needless { factor } else { factor.with_levels([&factor.levels[..], &[Text::NA]].concat()) })
    }

    /// A factor in a regular pattern: `n` levels, each `k` times in turn.
    ///
    /// > gl(2, 3, labels = c("control", "treated"))
    #[r("gl(n, k, length = n * k, labels = seq_len(n), ordered = FALSE)")]
    fn gl(
        _: &mut Interp,
        n: usize,
        k: usize,
        length: Option<f64>,
        labels: Option<Vec<Text>>,
        ordered: bool,
    ) -> Res<Factor> {
        let len = check_length(length.unwrap_or(n as f64 * k as f64))?;
        let levels = labels.map_or_else(|| check_length(n as f64).map(|n| RowNames::Automatic(n).labels()), Ok)?;
        if levels.len() < n || len > 0 && (n == 0 || k == 0) {
            bail!("gl() needs {n} labels, and at least one level and one replicate");
        }
        Ok(Factor { codes: (0..len).map(|at| level_code(at / k % n)).collect(), levels, ordered })
    }

    /// A factor for the combinations of several.
    ///
    /// > interaction(c("a", "b"), c("x", "y"))
    #[r("interaction(..., drop = FALSE, sep = \".\", lex.order = FALSE)")]
    fn interaction(_: &mut Interp, dots: Dots, drop: bool, sep: Text, lex_order: bool) -> Res<Factor> {
        let factors = dots.values.iter().map(groupings).collect::<Res<Vec<_>>>()?.concat();
        let crossed = crossing(&factors, &sep, lex_order)?;
        Ok(if drop { crossed.used() } else { crossed })
    }

    /// Sorts numbers into intervals, which by default include their right end and not their left.
    ///
    /// - `breaks`: the ends of the intervals, or how many equal intervals to make.
    ///
    /// > cut(c(1, 5, 10), breaks = c(0, 5, 10))
    #[r(
        "cut(x, breaks, labels = NULL, include.lowest = FALSE, right = TRUE, dig.lab = 3, ordered_result = FALSE, ...)",
        generic
    )]
    fn cut(
        r: &mut Interp,
        x: Numbers,
        breaks: Vec<f64>,
        labels: Value,
        include_lowest: bool,
        right: bool,
        dig_lab: usize,
        ordered_result: bool,
    ) -> Res {
        let breaks = match breaks[..] {
            [] => bail!("invalid number of intervals"),
            [count] => even_breaks(&x, count)?,
            _ => order(&Value::from(&breaks[..]))?
                .into_iter()
                .map(|at| breaks[at])
                .filter(|edge| !edge.is_nan())
                .collect(),
        };
        if breaks.windows(2).any(|pair| pair[0] == pair[1]) {
            bail!("'breaks' are not unique");
        }
        let count = breaks.len().saturating_sub(1);
        let edges = Numbers::new(Value::from(&breaks[..]), "breaks")?;
        let mut codes = super::matching::find_interval(r, x, edges, include_lowest, false, right)?;
        codes.iter_mut().filter(|code| !(1..=count as i32).contains(code)).for_each(|code| *code = NA_INT);
        let levels = match labels.view() {
            View::Logical([0]) => return Ok(codes.into()),
            View::Null => interval_labels(&breaks, dig_lab.min(22), right, include_lowest),
            _ if labels.len() == count => labels.labels()?.into_owned(),
            _ => {
                return Err(error!("number of intervals and length of 'labels' differ")
                    .hint(format!("the breaks make {count} intervals")));
            }
        };
        Ok(relabelled(Factor { codes, levels: levels.clone(), ordered: ordered_result }, &levels, true).into())
    }
);
