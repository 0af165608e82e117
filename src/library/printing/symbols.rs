//! Numbers shown as symbols, such as a correlation matrix at a glance.

use super::print_plain;
use crate::library::prelude::*;
use crate::print::{Options, format_number};

builtins!(
    /// Replaces numbers by symbols for their size. By default they are correlations, and only the lower triangle shows.
    ///
    /// > symnum(cor(mtcars[1:5]))
    #[r(
        "symnum(x, cutpoints, symbols = c(\" \", \".\", \",\", \"+\", \"*\", \"B\"), legend = TRUE, na = \"?\", corr, \
         abbr.colnames = TRUE, lower.triangular, diag.lower.tri = TRUE)"
    )]
    fn symnum(
        r: &mut Interp,
        x: Numbers,
        cutpoints: Option<Vec<f64>>,
        symbols: Vec<Text>,
        legend: bool,
        na: Value,
        corr: Option<bool>,
        abbr_colnames: bool,
        lower_triangular: Option<bool>,
        diag_lower_tri: bool,
    ) -> Res {
        let corr = corr.unwrap_or(cutpoints.is_none());
        let mut cuts = cutpoints.unwrap_or_else(|| vec![0.3, 0.6, 0.8, 0.9, 0.95]);
        cuts.extend(corr.then_some([0.0, 1.0]).into_iter().flatten());
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        if cuts.len() != symbols.len() + 1 || symbols.is_empty() {
            bail!("number of 'cutpoints' must be one {} than number of symbols", if corr { "less" } else { "more" });
        }
        let (rows, lower) = (x.value().nrow(), x.value().is_matrix() && lower_triangular.unwrap_or(corr));
        let symbol = |(at, &own): (usize, &f64)| match if corr { own.abs() } else { own } {
            _ if lower && at % rows + usize::from(diag_lower_tri) <= at / rows => Ok(Text::empty()),
            own if own.is_nan() => Ok(na.text().unwrap_or_default().into()),
            own if corr && own >= 1.0 - 1e-5 => Ok("1".into()),
            own if own < cuts[0] - 1e-5 || own > cuts[symbols.len()] + 1e-5 => {
                bail!("'x' must be between {} and {}", cuts[0], cuts[symbols.len()])
            }
            own => Ok(symbols[cuts[1..symbols.len()].partition_point(|&cut| cut < own)].clone()),
        };
        let mut shown = x.iter().enumerate().map(symbol).collect::<Res<Value>>()?.with_shape_of(x.value());
        if x.value().is_matrix() && abbr_colnames {
            let names = match x.value().dimnames(1) {
                Some(names) => r.call("abbreviate", args![names, "minlength" => 1])?.bare(),
                None => vec![""; x.value().ncol()].into(),
            };
            shown = shown.with_dimnames(vec![x.value().dimnames(0).into(), names]);
        }
        let steps = cuts.iter().zip(&symbols).map(|(&cut, symbol)| format!("{} ‘{symbol}’ ", format_number(cut, 7)));
        let missing = na.text().filter(|_| x.value().has_na()).map(|na| format!(" \t    ## NA: ‘{na}’"));
        let key = steps.chain([format_number(cuts[symbols.len()], 7)]).chain(missing).collect::<String>();
        Ok(shown.with_attr("legend", (legend && symbols.len() > 2).then_some(key)).with_class(&["noquote"]))
    }

    /// Prints a matrix, with other labels if they are given.
    ///
    /// > prmatrix(diag(2), rowlab = c("", ""), collab = c("a", "b"))
    #[r("prmatrix(x, rowlab = NULL, collab = NULL, quote = TRUE, right = FALSE)")]
    fn prmatrix(r: &mut Interp, x: Value, rowlab: Value, collab: Value, quote: bool, right: bool) -> Res<Invisible> {
        let mut matrix = r.call("as.matrix", args![&x])?;
        let labels = [rowlab, collab].into_iter().zip(0..).map(|(given, axis)| match given.is_null() {
            true => matrix.dimnames(axis).into(),
            false => given,
        });
        matrix.assign_attr("dimnames", labels.collect::<Vec<Value>>().into())?;
        print_plain(r, &matrix, &Options { quote, right, ..Options::default() }).map(|()| Invisible(x))
    }
);
