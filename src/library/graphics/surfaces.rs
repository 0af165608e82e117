//! Functions of two variables: contours and images.

use super::canvas::CENTRE;
use super::colours::hcl_palette;
use super::prelude::*;
use super::scatter::BOTH_AXES;
use crate::plot::contour::Surface;
use crate::plot::label::Lettering;
use crate::plot::scale::pretty;

/// The surface of `x`, `y` and `z`; of a matrix alone; or of a list of the three. `edges` allows one more x and y.
fn surface(p: &Params, edges: bool) -> Res<Surface> {
    let p = p.get("x").filter(|x| x.is_list()).map_or_else(|| p.clone(), Params::of);
    let p = if p.get("z").is_none() { Params::new().with("z", p.get("x")) } else { p };
    let z = p
        .get("z")
        .filter(|z| z.is_matrix() && !z.is_empty())
        .ok_or_else(|| error!("no proper 'z' matrix specified"))?;
    let axis = |name: &str, count: usize| {
        let values = p.numbers(name).unwrap_or_else(|| spaced(0.0, 1.0, count));
        if values.len() != count && !(edges && values.len() == count + 1) {
            bail!("dimensions of 'x', 'y' and 'z' do not match");
        }
        if !values.is_sorted_by(|a, b| a < b) {
            bail!("increasing 'x' and 'y' values expected");
        }
        Ok(if edges && values.len() == count { cell_edges(&values) } else { values })
    };
    Ok(Surface { x: axis("x", z.nrow())?, y: axis("y", z.ncol())?, z: numeric(z)? })
}

fn cell_edges(middles: &[f64]) -> Vec<f64> {
    let inner: Vec<f64> = middles.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0).collect();
    let beyond = |end: Option<&f64>, next: Option<&f64>, step: f64| {
        end.map(|end| next.map_or(end + step, |next| 2.0 * end - next))
    };
    beyond(middles.first(), inner.first(), -0.5)
        .into_iter()
        .chain(inner.iter().copied())
        .chain(beyond(middles.last(), inner.last(), 0.5))
        .collect()
}

fn levels(surface: &Surface, p: &Params, usual: f64) -> Res<Vec<f64>> {
    let [low, high] =
        extent(p.numbers("zlim").as_ref().unwrap_or(&surface.z)).ok_or_else(|| error!("no finite 'z' values"))?;
    Ok(p.numbers("levels").unwrap_or_else(|| pretty(low, high, p.number("nlevels").unwrap_or(usual) as usize)))
}

/// Draws a contour with its label in a gap at its straightest stretch that is clear of the labels in `taken`.
fn labelled_line(c: &Canvas, points: &[Point], label: &Label, pen: Stroke, style: Lettering, taken: &mut Vec<Point>) {
    let (width, region) = (label.set(style, 0.0).width + 4.0, c.window().region.inset([style.size; 4]));
    let stretch = |start: usize| {
        let end = (start + 1..points.len()).find(|&end| points[start].distance(points[end]) >= width)?;
        let (path, chord) = (
            points[start..=end].windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>(),
            points[start].distance(points[end]),
        );
        let tip = points[start].toward(points[end], width / chord);
        let clear = region.contains(points[start])
            && region.contains(tip)
            && taken.iter().all(|other| other.distance(tip) > 1.5 * width);
        clear.then_some((path / chord, start, end, tip))
    };
    let best = (0..points.len()).step_by(1 + points.len() / 100).filter_map(stretch).min_by(|a, b| a.0.total_cmp(&b.0));
    let Some((_, start, end, tip)) = best.filter(|_| !label.is_empty()) else { return c.polyline(points, pen) };
    c.polyline(&points[..=start], pen);
    c.polyline(&[&[tip], &points[end..]].concat(), pen);
    let degrees = (points[start].bearing(tip) + 270.0) % 180.0 - 90.0;
    c.label(label, points[start].toward(tip, 0.5), CENTRE, Lettering { degrees, colour: pen.colour, ..style });
    taken.push(tip);
}

/// Fills each cell with the colour of the class that its height is in.
fn fill_cells(c: &Canvas, surface: &Surface, breaks: &[f64], p: &Params) -> Res<()> {
    let (colours, width) = (c.colours(p, "col")?, surface.x.len() - 1);
    let class = |z: &f64| {
        (*z >= *breaks.first()? && *z <= *breaks.last()?).then(|| breaks.partition_point(|edge| edge < z).max(1) - 1)
    };
    c.clip(p);
    for (row, y) in surface.z.chunks(width).zip(surface.y.windows(2)) {
        let (classes, mut left) = (row.iter().map(class).collect::<Vec<_>>(), 0);
        for run in classes.chunk_by(|a, b| a == b) {
            let colour = run[0].map_or(Colour::NONE, |class| cycled(&colours, class, Colour::NONE));
            c.polygon(&c.corners(surface.x[left], y[0], surface.x[left + run.len()], y[1]), colour, Stroke::NONE);
            left += run.len();
        }
    }
    Ok(())
}

builtins!(
    /// Draws the contour lines of the heights `z[i, j]` at `x[i]` and `y[j]`.
    ///
    /// > contour(volcano, nlevels = 6)
    #[r(
        "contour(x, y, z, nlevels = 10, levels, labels = NULL, xlim, ylim, zlim, labcex = 0.6, drawlabels = TRUE, method, axes = TRUE, frame.plot = axes, col, lty, lwd, add = FALSE, ...)",
        generic,
        gathers,
        ignores = "method"
    )]
    fn contour(r: &mut Interp, dots: Params) -> Res<()> {
        let (p, surface) = (&dots, surface(&dots, false)?);
        let (levels, c) = (levels(&surface, p, 10.0)?, Canvas::begin(r, p, limits(&surface.x), limits(&surface.y))?);
        let numbers = levels.iter().map(|&level| crate::print::format_number(level, 6)).collect();
        let names = if p.flag("drawlabels", true) { labels(p.get("labels").unwrap_or(&numbers))? } else { Vec::new() };
        let (pens, style, mut taken) =
            (c.pens(p, "col")?, c.letterings(&params!["cex" => 0.6].taking("cex", p, "labcex"))?(0), Vec::new());
        c.clip(p);
        for (at, &level) in levels.iter().enumerate() {
            for line in surface.contours(level) {
                let points: Vec<Point> = line.iter().map(|point| c.place(point.x, point.y)).collect();
                labelled_line(&c, &points, &cycled(&names, at, "".into()), pens.at(at), style, &mut taken);
            }
        }
        c.finish(p, &BOTH_AXES)
    }

    /// The contour lines of a surface, each as a list of its `level`, `x` and `y`.
    ///
    /// > length(contourLines(volcano, levels = 175.5))
    #[r("contourLines(x, y, z, nlevels = 10, levels, ...)", gathers)]
    fn contour_lines(_: &mut Interp, dots: Params) -> Res {
        let surface = surface(&dots, false)?;
        let described = |level: f64, line: Vec<Point>| {
            let (x, y): (Vec<f64>, Vec<f64>) = line.iter().map(|point| (point.x, point.y)).unzip();
            list!["level" => level, "x" => x, "y" => y]
        };
        let lines = |level| surface.contours(level).into_iter().map(move |line| described(level, line));
        Ok(levels(&surface, &dots, 10.0)?.into_iter().flat_map(lines).collect())
    }

    /// Draws the heights `z[i, j]` as coloured cells.
    ///
    /// > image(volcano, col = terrain.colors(12))
    #[r(
        "image(x, y, z, zlim, xlim, ylim, col, add = FALSE, xaxs = \"i\", yaxs = \"i\", xlab, ylab, breaks, useRaster, ...)",
        generic,
        gathers,
        ignores = "useRaster"
    )]
    fn image(r: &mut Interp, dots: Params) -> Res<()> {
        let (surface, p) =
            (surface(&dots, true)?, dots.or("col", hcl_palette("YlOrRd", 12, true)?).or("xaxs", "i").or("yaxs", "i"));
        let [low, high] = limits(p.numbers("zlim").as_ref().unwrap_or(&surface.z));
        let breaks = p.numbers("breaks").unwrap_or_else(|| spaced(low, high, p.get("col").map_or(1, Value::len) + 1));
        let c = Canvas::begin(r, &p, limits(&surface.x), limits(&surface.y))?;
        fill_cells(&c, &surface, &breaks, &p)?;
        c.finish(&p, &BOTH_AXES)
    }

    /// Draws a surface in bands of colour, cell by cell, with a key.
    ///
    /// > filled.contour(volcano)
    #[r(
        "filled.contour(x, y, z, xlim, ylim, zlim, levels, nlevels = 20, color.palette, col, plot.title, plot.axes, key.title, key.axes, ...)",
        gathers,
        ignores = "key.title key.axes"
    )]
    fn filled_contour(r: &mut Interp, plot_title: Option<Lazy>, plot_axes: Option<Lazy>, dots: Params) -> Res<()> {
        let surface = surface(&dots, true)?;
        let (breaks, c) = (levels(&surface, &dots, 20.0)?, Canvas::current(r));
        let bands = breaks.len().saturating_sub(1);
        let palette = dots
            .get("color.palette")
            .map_or_else(|| hcl_palette("YlOrRd", bands, true), |make| r.apply(make, args![bands]))?;
        let p = dots.or("col", palette).or("xaxs", "i").or("yaxs", "i").or("las", 1);
        c.restoring(|| {
            c.set_par("mar", [5.1, 4.1, 4.1, 7.1])?;
            Canvas::begin(r, &p, limits(&surface.x), limits(&surface.y))?;
            fill_cells(&c, &surface, &breaks, &p)?;
            c.finish(&p, if plot_axes.is_some() { &[] } else { &BOTH_AXES })?;
            [plot_axes, plot_title].iter().flatten().try_for_each(|code| code.value(r).map(drop))?;
            let (region, [low, high]) = (c.window().region, limits(&breaks));
            let key = |z: f64, lines: f64| Side::Right.outside(region, (z - low) / (high - low), lines * c.line());
            let cells = breaks
                .windows(2)
                .map(|pair| [key(pair[0], 1.5), key(pair[0], 3.0), key(pair[1], 3.0), key(pair[1], 1.5)]);
            c.areas(cells, &p.only("col").with("xpd", true))?;
            let ticks: Vec<f64> = pretty(low, high, 5).into_iter().filter(|tick| (low..=high).contains(tick)).collect();
            let places: Vec<Point> = ticks.iter().map(|&tick| key(tick, 3.0)).collect();
            c.texts(&places, &labels(&super::axes::number_labels(&ticks).into())?, &params!["pos" => 4, "xpd" => true])
        })
    }
);
