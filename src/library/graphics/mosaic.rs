//! Tables as areas: mosaic and spine plots.

use super::colours::greys;
use super::coordinates::variables;
use super::prelude::*;
use crate::formula::Formula;

/// The shares of a length that amounts take, with `gap` between them.
fn divisions(amounts: &[f64], gap: f64) -> Vec<[f64; 2]> {
    let (total, room) = (amounts.iter().sum::<f64>(), 1.0 - gap * (amounts.len() as f64 - 1.0));
    let mut next = 0.0;
    let part = |amount: &f64| {
        let (start, length) = (next, room * if total > 0.0 { amount / total } else { 1.0 / amounts.len() as f64 });
        next += length + gap;
        [start, start + length]
    };
    amounts.iter().map(part).collect()
}

struct Mosaic<'a> {
    c: &'a Canvas,
    p: &'a Params,
    table: &'a Value,
    extents: Vec<usize>,
    counts: Vec<f64>,
    /// The Pearson residual of each cell under independence, if tiles are shaded by it.
    residuals: Option<Vec<f64>>,
}

impl Mosaic<'_> {
    fn level(&self, cell: usize, axis: usize) -> usize {
        cell / self.extents[..axis].iter().product::<usize>() % self.extents[axis]
    }

    fn margin(&self, cells: &[usize], axis: usize) -> Vec<f64> {
        let mut sums = vec![0.0; self.extents[axis]];
        cells.iter().for_each(|&cell| sums[self.level(cell, axis)] += self.counts[cell]);
        sums
    }

    fn pearson_residuals(&self, cells: &[usize]) -> Vec<f64> {
        let total: f64 = self.counts.iter().sum();
        let margins: Vec<_> = (0..self.extents.len()).map(|axis| self.margin(cells, axis)).collect();
        let expected = |cell| {
            margins.iter().enumerate().map(|(axis, sums)| sums[self.level(cell, axis)] / total).product::<f64>() * total
        };
        cells.iter().map(|&cell| (self.counts[cell] - expected(cell)) / expected(cell).sqrt()).collect()
    }

    fn tile(&self, area: Rect, cell: usize) -> Res<()> {
        let style = match self.residuals.as_ref().map(|residuals| residuals[cell]) {
            Some(residual) => {
                let strength = if residual.abs() > 4.0 { 1.0 } else { 0.5 * f64::from(residual.abs() > 2.0) };
                let colour = Colour::hsv(if residual < 0.0 { 0.0 } else { 2.0 / 3.0 }, strength, 1.0);
                self.p.with("col", colour.hex(false)).with("lty", if residual < 0.0 { 2 } else { 1 })
            }
            None => self.p.nth(self.level(cell, self.extents.len() - 1)),
        };
        self.c.areas([area.corners()], &style)
    }

    /// Divides an area by one variable, across and down in turn. `first` says whether it is on the top and left edges.
    fn split(&self, area: Rect, cells: &[usize], axis: usize, first: [bool; 2]) -> Res<()> {
        if axis == self.extents.len() {
            return cells.iter().try_for_each(|&cell| self.tile(area, cell));
        }
        let (across, region) = (axis.is_multiple_of(2), self.c.window().region);
        let gap = (0.1 / (self.extents[axis].max(2) - 1) as f64).min(0.04);
        for (level, [start, end]) in divisions(&self.margin(cells, axis), gap).into_iter().enumerate() {
            let part = area.part(if across { [start, end, 0.0, 1.0] } else { [0.0, 1.0, 1.0 - end, 1.0 - start] });
            if let Some(name) = self.table.dimnames(axis).and_then(|names| names.get(level)).filter(|_| first[axis % 2])
            {
                let (centre, inward) = (part.at(0.5, 0.5), ((axis / 2) as f64 + 0.3) * 0.8 * self.c.line());
                let place = if across {
                    Point::new(centre.x, region.top - inward)
                } else {
                    Point::new(region.left + inward, centre.y)
                };
                let level = across || self.p.number("las").is_some_and(|las| las == 1.0 || las == 2.0);
                let style = params!["cex" => 0.66, "xpd" => true, "srt" => if level { 0 } else { 90 }, "adj" => if level && !across { 1.0 } else { 0.5 }];
                self.c.texts(&[place], &[name.into()], &style.taking("cex", self.p, "cex.axis"))?;
            }
            let own: Vec<usize> = cells.iter().copied().filter(|&cell| self.level(cell, axis) == level).collect();
            self.split(
                part,
                &own,
                axis + 1,
                [first[0] && (across || level == 0), first[1] && (!across || level == 0)],
            )?;
        }
        Ok(())
    }
}

builtins!(
    /// Draws a table as tiles whose areas are the counts.
    ///
    /// - `color`: `TRUE` for greys, or the colours of the last variable's levels.
    /// - `shade`: colour the cells whose Pearson residual under independence is beyond 2 or 4: blue above, red below.
    ///
    /// > mosaicplot(table(mtcars$cyl, mtcars$am), color = TRUE)
    #[r(
        "mosaicplot(x, main, sub = NULL, xlab = NULL, ylab = NULL, color = NULL, shade = FALSE, cex.axis = 0.66, las, border = NULL, ...)",
        generic,
        gathers
    )]
    fn mosaicplot(r: &mut Interp, x: Labelled, dots: Params) -> Res<()> {
        let table = if x.value.is_frame() { r.call("data.matrix", args![&x.value])? } else { x.value.clone() };
        let (extents, counts) = (table.dim().unwrap_or(vec![table.len()]), numeric(&table)?);
        if counts.is_empty() {
            bail!("'x' must not have 0 dimensionality");
        }
        let colour = match dots.get("color").or(dots.get("col")) {
            Some(given) if !given.is_logical() => given.clone(),
            Some(given) if given.is_true() => greys(extents[extents.len() - 1], 0.3, 0.9, 2.2),
            _ => "grey".into(),
        };
        let name = |axis: usize| table.axis_names().and_then(|names| names.get(axis));
        let p = dots
            .with("col", colour)
            .unless_given("main", x.label())
            .or("xlab", name(0))
            .or("ylab", name(1))
            .or("mgp", [1.0, 1.0, 0.0]);
        let (c, cells) = (Canvas::new_plot(r)?, (0..counts.len()).collect::<Vec<_>>());
        let room = |labelled: usize| labelled as f64 * 0.8 * c.line();
        let area = c.window().region.inset([0.0, room(extents.len() / 2), room(extents.len().div_ceil(2)), 0.0]);
        let mut mosaic = Mosaic { c: &c, p: &p.with("xpd", true), table: &table, extents, counts, residuals: None };
        mosaic.residuals = p.flag("shade", false).then(|| mosaic.pearson_residuals(&cells));
        mosaic.split(area, &cells, 0, [true; 2])?;
        c.annotate(&p)
    }

    /// Draws a mosaic of the variables in a formula, from a data frame or a table.
    ///
    /// > mosaicplot(~ Sex + Survived, Titanic)
    #[r("mosaicplot.formula(formula, data = NULL, ..., subset)")]
    fn mosaic_formula(
        r: &mut Interp,
        formula: Formula,
        data: Option<Labelled>,
        dots: LazyDots,
        subset: Option<Lazy>,
    ) -> Res<()> {
        let data = data.unwrap_or(Labelled { value: Value::Null, expr: Expr::name("") });
        let value = if data.value.rank() > 0 && !data.value.is_frame() {
            r.call("marginSums", args![&data.value, texts(formula.expr().variables())])?
        } else {
            let frame = variables(r, &formula, data.value, subset)?.frame;
            r.call("table", args![frame])?
        };
        r.call("mosaicplot", dots.after(vec![Labelled { value, expr: data.expr }.arg()])).map(drop)
    }

    /// Draws the proportions of a factor `y` within each level or class of `x`, in bars as wide as their counts.
    ///
    /// > spineplot(factor(mtcars$cyl), factor(mtcars$am))
    #[r("spineplot(x, y = NULL, breaks = \"Sturges\", data = NULL, ...)")]
    fn spineplot(
        r: &mut Interp,
        x: Value,
        y: Option<Value>,
        breaks: Value,
        data: Value,
        dots: Params,
    ) -> Res<Invisible> {
        if x.inherits("formula") {
            let frame = variables(r, &Formula::of(&x)?, y.unwrap_or(data), None)?.frame;
            let [y, x] = frame.entries().collect::<Vec<_>>()[..] else {
                bail!("'formula' should specify exactly two variables")
            };
            return spineplot(
                r,
                x.1.clone(),
                Some(y.1.clone()),
                breaks,
                Value::Null,
                dots.or("xlab", x.0).or("ylab", y.0),
            );
        }
        let table = match y {
            Some(y) if x.is_numeric() && !x.is_factor() => {
                let breaks = r.call("hist", args![&x, breaks, "plot" => false])?.field("breaks");
                let classes = r.call("cut", args![x, breaks, "include.lowest" => true])?;
                r.call("table", args!["x" => classes, "y" => y])?
            }
            Some(y) => r.call("table", args!["x" => x, "y" => y])?,
            None => x,
        };
        let rows = table.transposed().plain_columns().iter().map(numeric).collect::<Res<Vec<_>>>()?;
        let p =
            dots.or("col", greys(table.ncol(), 0.9, 0.3, 2.2)).with("xaxs", "i").with("yaxs", "i").without("xlim ylim");
        let c = Canvas::begin(r, &p, [0.0, 1.0], [0.0, 1.0])?;
        let bars = divisions(&rows.iter().map(|row| row.iter().sum()).collect::<Vec<_>>(), 0.02);
        for (row, &[left, right]) in rows.iter().zip(&bars) {
            c.areas(
                divisions(row, 0.0).iter().map(|[top, bottom]| c.corners(left, 1.0 - bottom, right, 1.0 - top)),
                &p.with("xpd", true),
            )?;
        }
        let middles = |parts: &[[f64; 2]]| parts.iter().map(|[start, end]| (start + end) / 2.0).collect::<Vec<_>>();
        let heights: Vec<f64> =
            middles(&divisions(&rows.first().cloned().unwrap_or_default(), 0.0)).iter().map(|at| 1.0 - at).collect();
        for (side, at, axis) in [(Side::Bottom, middles(&bars), 0), (Side::Left, heights, 1)] {
            c.axis(side, &p.general().with("at", at).with("labels", table.dimnames(axis)).with("tick", false))?;
        }
        c.finish(&p.with("frame.plot", false), &[Side::Right]).map(|()| Invisible(table))
    }
);
