//! Standardising tables of species, and comparing sites.

use super::sites::{Sites, numeric_matrix};
use crate::library::prelude::*;
use crate::stats::ecology::dissimilarity::Index;
use crate::stats::moments::{Moments, sum};
use crate::stats::quantile::ranks;

choices!(Index {
    Manhattan = "manhattan", Euclidean = "euclidean", Canberra = "canberra", Clark = "clark", BrayCurtis = "bray", Kulczynski = "kulczynski",
    Jaccard = "jaccard", Gower = "gower", Morisita = "morisita", Horn = "horn", Chord = "chord", Hellinger = "hellinger",
});
choices!(
    enum Standard {
        Total = "total",
        Max = "max",
        Frequency = "frequency",
        Normalize = "normalize",
        Range = "range",
        Rank = "rank",
        Standardize = "standardize",
        Presence = "pa",
        ChiSquare = "chi.square",
        Hellinger = "hellinger",
        Log = "log",
    }
);

/// A table as its rows, or as its columns, being standardised.
struct Lines {
    lines: Sites,
    margin: usize,
    skip_missing: bool,
}

impl Lines {
    fn summary(&self, measure: impl Fn(&[f64]) -> f64) -> Vec<f64> {
        let summarise = |line: &Vec<f64>| match line.iter().copied().filter(|x| !x.is_nan()).collect::<Vec<_>>() {
            present if present.len() < line.len() && !self.skip_missing => NA_REAL,
            present => measure(&present),
        };
        self.lines.rows.iter().map(summarise).collect()
    }

    fn named(&self, values: &[f64]) -> Value {
        Value::from(values.to_vec()).with_attr("names", &self.lines.names)
    }

    /// Changes each cell, given its line and its place in that line.
    fn update(&mut self, change: impl Fn(f64, usize, usize) -> f64) {
        for (at, line) in self.lines.rows.iter_mut().enumerate() {
            line.iter_mut()
                .enumerate()
                .filter(|cell| !cell.1.is_nan())
                .for_each(|(place, x)| *x = change(*x, at, place));
        }
    }

    /// Divides each line by a measure of it, leaving a line of zeros as it is, and returns the divisors.
    fn divide(&mut self, measure: impl Fn(&[f64]) -> f64) -> Vec<f64> {
        let divisors: Vec<f64> =
            self.summary(measure).into_iter().map(|own| if own == 0.0 { f64::EPSILON } else { own }).collect();
        self.update(|x, at, _| x / divisors[at]);
        divisors
    }

    /// Returns the constants that were used.
    fn standardise(&mut self, method: Standard, base: f64) -> Value {
        let (least, most) = (
            |x: &[f64]| x.iter().copied().fold(f64::INFINITY, f64::min),
            |x: &[f64]| x.iter().copied().fold(f64::NEG_INFINITY, f64::max),
        );
        let margin = self.margin as f64;
        match method {
            Standard::Total | Standard::Hellinger => {
                let totals = self.divide(sum);
                self.update(|x, _, _| if method == Standard::Hellinger { x.sqrt() } else { x });
                list!["total" => totals, "margin" => margin]
            }
            Standard::Max => list!["max" => self.divide(most), "margin" => margin],
            Standard::Normalize => {
                list!["norm" => self.divide(|line| line.iter().map(|x| x * x).sum::<f64>().sqrt()), "margin" => margin]
            }
            Standard::Frequency => {
                let scales =
                    self.summary(|line| line.iter().filter(|&&x| x > 0.0).count() as f64 / sum(line).max(f64::EPSILON));
                self.update(|x, at, _| x * scales[at]);
                list!["scale" => self.named(&scales), "margin" => margin]
            }
            Standard::Range => {
                let minima = self.summary(least);
                self.update(|x, at, _| x - minima[at]);
                list!["min" => self.named(&minima), "range" => self.divide(most), "margin" => margin]
            }
            Standard::Standardize => {
                let (means, deviations) = (
                    self.summary(|line| Moments::of(line).mean),
                    self.summary(|line| Moments::of(line).variance.sqrt()),
                );
                self.update(|x, at, _| (x - means[at]) / deviations[at]);
                list!["center" => self.named(&means), "scale" => self.named(&deviations), "margin" => margin]
            }
            Standard::ChiSquare => {
                let width = self.lines.rows.first().map_or(0, Vec::len);
                let across: Vec<f64> = (0..width)
                    .map(|place| self.lines.rows.iter().map(|line| line[place]).filter(|x| !x.is_nan()).sum())
                    .collect();
                let (total, totals) = (sum(&across), self.divide(sum));
                self.update(|x, _, place| x * (total / across[place]).sqrt());
                list!["tot" => total, "rsum" => totals, "csum" => across, "margin" => margin]
            }
            Standard::Rank => {
                let ranked: Vec<Vec<f64>> = self
                    .lines
                    .rows
                    .iter()
                    .map(|line| ranks(&line.iter().map(|&x| if x > 0.0 { x } else { f64::MAX }).collect::<Vec<_>>()))
                    .collect();
                self.update(|x, at, place| if x > 0.0 { ranked[at][place] } else { 0.0 });
                list!["margin" => margin]
            }
            Standard::Log => {
                let positive: Vec<f64> = self.lines.rows.concat().into_iter().filter(|&x| x > 0.0).collect();
                let unit = if positive.iter().all(|x| *x == x.round()) { 1.0 } else { least(&positive) };
                if unit != 1.0 {
                    warn("non-integer data: divided by smallest positive value");
                }
                self.update(|x, _, _| if x > 0.0 { (x / unit).ln() / base.ln() + 1.0 } else { x });
                list!["logbase" => base, "minpos" => unit]
            }
            Standard::Presence => {
                self.update(|x, _, _| f64::from(x > 0.0));
                Value::Null
            }
        }
    }

    fn into_matrix(self) -> Value {
        let (count, width) = (self.lines.rows.len(), self.lines.rows.first().map_or(0, Vec::len));
        let columns = Value::from(self.lines.rows.concat()).with_dim(&[width, count]);
        if self.margin == 2 { columns } else { columns.transposed() }
    }
}

builtins!(
    /// Standardises a table of species at sites.
    ///
    /// - `method`: by site, `"total"` (proportions), `"hellinger"` (their roots), `"normalize"`, `"rank"` and
    ///   `"chi.square"`; by species, `"max"`, `"range"`, `"frequency"` and `"standardize"`; by cell, `"pa"` (presence) and `"log"`.
    /// - `MARGIN`: 1 to work by site and 2 by species, against the method's habit.
    ///
    /// > library(vegan); decostand(data.frame(oak = c(6, 1), ash = c(2, 3)), "total")
    #[r("decostand(x, method, MARGIN, range.global, logbase = 2, na.rm = FALSE, ...)")]
    fn decostand(r: &mut Interp, x: Value, method: Standard, margin: Option<usize>, logbase: f64, na_rm: bool) -> Res {
        let by_species =
            matches!(method, Standard::Max | Standard::Frequency | Standard::Range | Standard::Standardize);
        let table = if x.is_frame() { x.clone() } else { r.call("as.matrix", args![&x])? };
        let (margin, matrix) = (margin.unwrap_or(1 + usize::from(by_species)), numeric_matrix(r, table)?);
        if matrix.iter().any(|&x| x < 0.0)
            && !matches!(method, Standard::Range | Standard::Standardize | Standard::Normalize | Standard::Max)
        {
            warn("input data contains negative entries: result may be non-sense");
        }
        let mut lines = Lines { lines: Sites::signed(r, matrix.value().clone(), margin)?, margin, skip_missing: na_rm };
        let parameters = lines.standardise(method, logbase);
        let mut result = lines.into_matrix().with_attributes_of(matrix.value());
        if x.is_frame() {
            result = r.call("as.data.frame", args![result])?;
        } else if method == Standard::Standardize {
            result = result
                .with_attr("scaled:center", parameters.field("center"))
                .with_attr("scaled:scale", parameters.field("scale"));
        }
        Ok(result.with_attr("parameters", parameters).with_attr("decostand", method.word()))
    }

    /// The dissimilarity of each pair of sites, for `hclust` or `cmdscale`.
    ///
    /// - `method`: `"bray"` (Bray-Curtis), `"jaccard"`, `"kulczynski"`, `"horn"`, `"morisita"`, `"gower"`, `"canberra"`,
    ///   `"clark"`, `"chord"`, `"hellinger"`, `"manhattan"` or `"euclidean"`.
    /// - `binary`: use presence alone. `"bray"` is then Sørensen's index.
    ///
    /// > library(vegan); c(vegdist(rbind(c(20, 5, 1, 4), c(8, 9, 7, 0), c(0, 2, 9, 9))))
    #[r("vegdist(x, method = \"bray\", binary = FALSE, diag = FALSE, upper = FALSE, na.rm = FALSE, ...)")]
    fn vegdist(r: &mut Interp, x: Value, method: Index, binary: bool, diag: bool, upper: bool, na_rm: bool) -> Res {
        let mut table = numeric_matrix(r, x)?.value().clone();
        if table.has_na() && !na_rm {
            bail!("missing values are not allowed with argument 'na.rm = FALSE'");
        }
        for (needed, standard) in [(method == Index::Gower, "range"), (binary, "pa")] {
            if needed {
                table = r.call("decostand", args![table, standard, "na.rm" => true])?;
            }
        }
        let (sites, bounded) =
            (Sites::signed(r, table, 1)?, !matches!(method, Index::Manhattan | Index::Euclidean | Index::Gower));
        if bounded && sites.rows.iter().any(|row| row.iter().all(|&x| x == 0.0)) {
            warn(format!(
                "you have empty rows: their dissimilarities may be meaningless in method “{}”",
                method.word()
            ));
        }
        if bounded && sites.rows.iter().flatten().any(|&x| x < 0.0) {
            warn(format!(
                "results may be meaningless because data have negative entries in method “{}”",
                method.word()
            ));
        }
        let between = |(a, b): (&Vec<f64>, &Vec<f64>)| {
            let (x, y): (Vec<f64>, Vec<f64>) = a.iter().zip(b).filter(|(x, y)| !x.is_nan() && !y.is_nan()).unzip();
            method.between(&x, &y)
        };
        check_length((sites.rows.len() as f64).powi(2) / 2.0)?;
        let pairs = sites.rows.iter().enumerate().flat_map(|(at, a)| sites.rows[at + 1..].iter().map(move |b| (a, b)));
        let greatest = if matches!(method, Index::Chord | Index::Hellinger) {
            2.0_f64.sqrt()
        } else if bounded {
            1.0
        } else {
            NA_REAL
        };
        Ok(pairs
            .map(between)
            .collect::<Value>()
            .with_attr("maxdist", greatest)
            .with_attr("Size", sites.rows.len())
            .with_attr("Labels", &sites.names)
            .with_attr("Diag", diag)
            .with_attr("Upper", upper)
            .with_attr("method", format!("{}{}", if binary { "binary " } else { "" }, method.word()))
            .with_attr("call", r.matched_call()?)
            .with_class(&["dist"]))
    }
);
