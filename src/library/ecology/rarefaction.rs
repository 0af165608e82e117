//! The richness of smaller samples.

use super::sites::Sites;
use crate::library::prelude::*;
use crate::stats::ecology::diversity::{rarefied_deviation, rarefied_richness};
use crate::stats::moments::sum;

fn size_names(sizes: &[f64], prefix: &str) -> Vec<Text> {
    sizes.iter().map(|&size| format!("{prefix}{}", crate::value::coerce::double_text(size)).into()).collect()
}

/// A site's expected richness at each sample size.
struct Curve {
    sizes: Vec<f64>,
    richness: Vec<f64>,
}

impl Curve {
    fn new(counts: &[f64], step: usize) -> Res<Curve> {
        let total = check_length(sum(counts))?;
        let sizes: Vec<f64> = (1..total).step_by(step.max(1)).chain([total]).map(|size| size as f64).collect();
        Ok(Curve { richness: sizes.iter().map(|&size| rarefied_richness(counts, size)).collect(), sizes })
    }

    fn end(&self) -> (f64, f64) {
        (self.sizes[self.sizes.len() - 1], self.richness[self.sizes.len() - 1])
    }
}

builtins!(
    /// The number of species to expect at each site in a random sample of `sample` individuals.
    ///
    /// It makes sites with different numbers of individuals comparable, and needs counts.
    ///
    /// > library(vegan); rarefy(rbind(pond = c(20, 5, 1, 4), marsh = c(8, 9, 7, 0)), sample = 10)
    #[r("rarefy(x, sample, se = FALSE, MARGIN = 1)")]
    fn rarefy(r: &mut Interp, x: Value, sample: Numbers, se: bool, margin: usize) -> Res {
        let sites = Sites::counted(r, x, margin)?;
        let smallest = sites.rows.iter().map(|row| sum(row)).fold(f64::INFINITY, f64::min);
        if sample.iter().any(|&size| size > smallest) {
            warn(format!("requested 'sample' was larger than smallest site maximum ({smallest})"));
        }
        let (count, measures) = (sites.rows.len(), &[rarefied_richness, rarefied_deviation][..=usize::from(se)]);
        let at_size =
            |&size: &f64| sites.rows.iter().flat_map(move |row| measures.iter().map(move |measure| measure(row, size)));
        let cells: Value = sample.iter().flat_map(at_size).collect();
        let result = match (sample.len(), se) {
            (1, false) => cells.with_attr("names", &sites.names),
            (1, true) => cells.into_matrix(2, count, ["S", "se"], &sites.names),
            (sizes, false) => cells.into_matrix(count, sizes, Value::Null, size_names(&sample, "N")),
            (sizes, true) => {
                let owner = |at: usize| sites.names.text_elements().get(at).map(Text::to_string).unwrap_or_default();
                let rows: Value =
                    (0..count).flat_map(|at| ["S", "se"].map(|part| format!("{}.{part}", owner(at)))).collect();
                cells.into_matrix(2 * count, sizes, rows, size_names(&sample, "N"))
            }
        };
        Ok(result.with_attr("Subsample", sample.value()))
    }

    /// Draws each site's expected number of species against the size of the sample, and returns the curves.
    ///
    /// - `sample`: a size to mark, with each site's richness there.
    /// - `tidy`: return a data frame instead, and draw nothing.
    ///
    /// > library(vegan); rarecurve(rbind(pond = c(9, 5, 1, 1), marsh = c(4, 3, 1, 0)), step = 5, tidy = TRUE)
    #[r(
        "rarecurve(x, step = 1, sample, xlab = \"Sample Size\", ylab = \"Species\", label = TRUE, col, lty, tidy = FALSE, ...)"
    )]
    fn rarecurve(
        r: &mut Interp,
        x: Value,
        step: usize,
        sample: Option<f64>,
        xlab: Value,
        ylab: Value,
        label: bool,
        col: Option<Value>,
        lty: Option<Value>,
        tidy: bool,
        dots: LazyDots,
    ) -> Res<Forwarded> {
        let sites = Sites::counted(r, x, 1)?;
        let curves: Vec<Curve> = sites.rows.iter().map(|row| Curve::new(row, step)).collect::<Res<_>>()?;
        if tidy {
            let codes = curves.iter().zip(1..).flat_map(|(curve, code)| vec![code; curve.sizes.len()]).collect();
            let column = |part: fn(&Curve) -> &[f64]| curves.iter().flat_map(part).copied().collect::<Value>();
            let site = Factor { codes, levels: sites.labels(), ordered: false };
            r.visible = true;
            return Ok(Forwarded(
                Frame::new([
                    ("Site", site.into()),
                    ("Sample", column(|curve| &curve.sizes)),
                    ("Species", column(|curve| &curve.richness)),
                ])
                .into(),
            ));
        }
        let (totals, richest): (Vec<f64>, Vec<f64>) = curves.iter().map(Curve::end).unzip();
        let range = |x: &[f64]| vec![1.0, x.iter().copied().fold(1.0, f64::max)];
        r.call(
            "plot",
            dots.overriding(args![range(&totals), range(&richest), "type" => "n", "xlab" => xlab, "ylab" => ylab]),
        )?;
        if let Some(size) = sample {
            let levels: Value =
                sites.rows.iter().filter(|row| sum(row) >= size).map(|row| rarefied_richness(row, size)).collect();
            r.call("abline", args!["v" => size, "h" => levels, "lwd" => 0.5])?;
        }
        let [colours, dashes] = [col, lty].map(|given| given.unwrap_or(1.into()).recycled(curves.len()));
        let widths = LazyDots(dots.0.iter().filter(|arg| arg.name == Some(sym!("lwd"))).cloned().collect());
        for (at, curve) in curves.iter().enumerate() {
            r.call("lines", widths.after(args![curve.sizes.clone(), curve.richness.clone(), "col" => colours.item(at), "lty" => dashes.item(at)]))?;
        }
        if label {
            r.call("text", args![totals, richest, sites.labels(), "cex" => 0.8, "adj" => vec![1.0, -0.4]])?;
        }
        r.visible = false;
        let listed = |curve: Curve| {
            Value::from(curve.richness).with_names(size_names(&curve.sizes, "N")).with_attr("Subsample", curve.sizes)
        };
        Ok(Forwarded(curves.into_iter().map(listed).collect()))
    }
);
