//! Dendrograms, biplots and scree plots.

use super::prelude::*;
use super::scatter::scatter;

/// A clustering as `hclust` gives it.
struct Tree {
    /// The two things joined at each step: a negative number is an observation, and a positive one an earlier step.
    merges: Vec<[f64; 2]>,
    heights: Vec<f64>,
    /// The observations from left to right, counting from 1.
    order: Vec<f64>,
}

impl Tree {
    fn of(x: &Value) -> Res<Tree> {
        let (merge, heights, order) =
            (numeric(&x.field("merge"))?, numeric(&x.field("height"))?, numeric(&x.field("order"))?);
        if heights.is_empty() || merge.len() != 2 * heights.len() || order.len() != heights.len() + 1 {
            bail!("invalid dendrogram");
        }
        Ok(Tree {
            merges: (0..heights.len()).map(|at| [merge[at], merge[at + heights.len()]]).collect(),
            heights,
            order,
        })
    }
}

/// The scores and loadings of a `prcomp` or `princomp` result.
fn components(x: &Value) -> (Value, Value) {
    if x.inherits("princomp") { (x.field("scores"), x.field("loadings")) } else { (x.field("x"), x.field("rotation")) }
}

builtins!(
    /// Draws the tree of a hierarchical clustering.
    ///
    /// - `hang`: how far the labels hang below their branches; a negative value lines them up at zero.
    ///
    /// > plot(hclust(dist(USArrests[1:8, ])), hang = -1)
    #[r(
        "plot.hclust(x, labels = NULL, hang = 0.1, check, axes = TRUE, frame.plot = FALSE, ann = TRUE, main = \"Cluster Dendrogram\", sub = NULL, xlab = NULL, ylab = \"Height\", ...)",
        gathers,
        ignores = "check"
    )]
    fn plot_hclust(r: &mut Interp, x: Value, hang: f64, dots: Params) -> Res<()> {
        let (tree, call) = (Tree::of(&x)?, x.field("call").code());
        let count = tree.order.len();
        let names = match dots.get("labels").or(x.field("labels").present()) {
            Some(given) if given.is_logical() => Vec::new(),
            Some(given) => labels(given)?,
            None => labels(&Value::positions(0..count))?,
        };
        let source = call.as_ref().and_then(|call| Some(call.as_call()?.arg(0)?.label()));
        let p = dots
            .unless_given("main", "Cluster Dendrogram")
            .or("ylab", "Height")
            .or("xlab", source)
            .or("frame.plot", false);
        let p = p.or("sub", format!("hclust (*, \"{}\")", x.field("method").labels()?.concat())).with("xpd", true);
        let (c, [low, high]) = (Canvas::new_plot(r)?, limits(&tree.heights));
        let (drop, style) = (hang * (high - low), c.letterings(&p)?(0));
        let floor = if hang < 0.0 { 0.0 } else { low - drop };
        let longest =
            names.iter().map(|name| name.set(style, 0.0).width).fold(0.0, f64::max) / c.window().region.height();
        c.set_window(&p, [1.0, count as f64], [high - (high - floor) / (1.0 - longest.min(0.6)), high])?;
        let mut places = vec![NA_REAL; count];
        tree.order
            .iter()
            .zip(counting(count))
            .for_each(|(&leaf, place)| places[(leaf as usize).clamp(1, count) - 1] = place);
        let (mut joints, pen): (Vec<Point>, _) = (Vec::new(), c.pen(&p)?);
        c.clip(&p);
        for (pair, &height) in tree.merges.iter().zip(&tree.heights) {
            let foot = |part: f64| {
                let at = (part.abs() as usize).wrapping_sub(1);
                if part > 0.0 {
                    return Ok(joints.get(at).copied().unwrap_or_default());
                }
                let foot = c.place(cycled(&places, at, NA_REAL), if hang < 0.0 { 0.0 } else { height - drop });
                let name = names.get(at..).and_then(|rest| rest.get(..1)).unwrap_or_default();
                c.texts(&[foot.moved(0.0, -0.4 * style.size)], name, &p.with("srt", 90).with("adj", 1)).map(|()| foot)
            };
            let (left, right, y) = (foot(pair[0])?, foot(pair[1])?, c.place(1.0, height).y);
            c.polyline(&[left, Point::new(left.x, y), Point::new(right.x, y), right], pen);
            joints.push(Point::new((left.x + right.x) / 2.0, y));
        }
        if p.flag("axes", true) {
            c.axis(
                Side::Left,
                &p.general().with("at", crate::plot::scale::pretty(if hang < 0.0 { 0.0 } else { low }, high, 5)),
            )?;
        }
        c.finish(&p, &[])
    }

    /// Boxes the clusters of a drawn tree, cut into `k` groups or at the height `h`, and gives their members.
    ///
    /// > tree <- hclust(dist(USArrests[1:8, ])); plot(tree); lengths(rect.hclust(tree, k = 3))
    #[r("rect.hclust(tree, k = NULL, which = NULL, x = NULL, h = NULL, border = 2, cluster = NULL)")]
    fn rect_hclust(
        r: &mut Interp,
        tree: Value,
        k: Option<usize>,
        which: Option<Vec<usize>>,
        h: Option<f64>,
        border: Value,
    ) -> Res<Invisible> {
        let (parts, c) = (Tree::of(&tree)?, Canvas::started(r)?);
        let k = k.or(h.map(|h| parts.heights.iter().filter(|&&height| height >= h).count().max(1) + 1));
        let k = k.ok_or_else(|| error!("specify exactly one of 'k' and 'h'"))?;
        if !(2..=parts.heights.len()).contains(&k) {
            bail!("k must be between 2 and {}", parts.heights.len());
        }
        let clusters = r.call("cutree", args![&tree, "k" => k])?;
        let (groups, steps) = (numeric(&clusters)?, parts.heights.len());
        let top = (parts.heights[steps - k] + parts.heights[steps - k + 1]) / 2.0;
        let across: Vec<f64> =
            parts.order.iter().map(|&leaf| cycled(&groups, (leaf as usize).wrapping_sub(1), NA_REAL)).collect();
        let (mut left, mut outlines, mut members) = (0.0, Vec::new(), Vec::new());
        for (run, number) in across.chunk_by(|a, b| a == b).zip(1..) {
            if which.as_ref().is_none_or(|which| which.contains(&number)) {
                outlines.push(c.corners(left + 0.66, c.window().y.start, left + run.len() as f64 + 0.33, top));
                let own: Vec<usize> = (0..groups.len()).filter(|&at| groups[at] == run[0]).collect();
                members.push(Value::positions(own.iter().copied()).with_names_of(&clusters.pick(&own)));
            }
            left += run.len() as f64;
        }
        c.areas(outlines, &params!["border" => border, "xpd" => true]).map(|()| Invisible(members.into()))
    }

    /// Draws the variance of each principal component.
    ///
    /// > screeplot(prcomp(USArrests, scale. = TRUE), type = "lines")
    #[r("screeplot(x, npcs = 10, type = c(\"barplot\", \"lines\"), main, ...)", generic, gathers)]
    #[r("plot.prcomp(x, npcs = 10, type = c(\"barplot\", \"lines\"), main, ...)", gathers)]
    #[r("plot.princomp(x, npcs = 10, type = c(\"barplot\", \"lines\"), main, ...)", gathers)]
    fn screeplot(r: &mut Interp, x: Labelled, npcs: usize, type_: Text, dots: Params) -> Res<()> {
        let deviations = x.value.field("sdev");
        let variances: Vec<f64> =
            numeric(&deviations)?.iter().take(npcs).map(|deviation| deviation * deviation).collect();
        let names = deviations.names().map(|names| &names[..variances.len()]);
        let p = dots.unless_given("main", x.label()).or("ylab", "Variances");
        if type_.starts_with('b') {
            return r.call("barplot", p.after(args![Value::from(variances).with_attr("names", names)])).map(drop);
        }
        let xy = Xy::new(counting(variances.len()), variances);
        scatter(r, &xy, &p.with("type", "b").with("xaxt", "n").with("frame.plot", false))?.named_axis(
            Side::Bottom,
            &xy.x,
            names,
            &p,
        )
    }

    /// Draws the observations and the variables of a principal component analysis together.
    ///
    /// - `choices`: the two components.
    /// - `scale`: 0 draws the scores and loadings as they are; 1 moves the components' variances to the arrows.
    ///
    /// > biplot(prcomp(USArrests, scale. = TRUE), cex = 0.7)
    #[r(
        "biplot(x, y, choices = 1:2, scale = 1, pc.biplot = FALSE, var.axes = TRUE, col, cex, xlabs = NULL, ylabs = NULL, expand = 1, arrow.len = 0.1, ...)",
        generic,
        gathers
    )]
    fn biplot(
        r: &mut Interp,
        x: Value,
        y: Option<Value>,
        choices: Vec<usize>,
        scale: f64,
        pc_biplot: bool,
        expand: f64,
        arrow_len: f64,
        dots: Params,
    ) -> Res<()> {
        let (choices, (scores, loadings)) = match y {
            Some(y) if !x.is_list() => (choices, (x.clone(), y)),
            Some(y) => (Vec::from_value(r, y, sym!("choices"))?, components(&x)),
            None => (choices, components(&x)),
        };
        if choices.len() != 2
            || choices.iter().any(|choice| !(1..=scores.ncol().min(loadings.ncol())).contains(choice))
            || !scores.is_matrix()
        {
            bail!("'choices' must be two of the components, and the analysis must have its scores");
        }
        let size = (scores.nrow() as f64).sqrt();
        let stretch = |choice: usize| match x.field("sdev").item(choice - 1).number() {
            Some(deviation) => (deviation * size).powf(scale) / if pc_biplot { size } else { 1.0 },
            None => 1.0,
        };
        let pair = |table: &Value, power: i32| {
            let column = |choice: usize| {
                Ok::<_, Error>(
                    numeric(&table.plain_columns()[choice - 1])?
                        .iter()
                        .map(|x| x * stretch(choice).powi(power))
                        .collect(),
                )
            };
            Ok::<_, Error>(Xy::new(column(choices[0])?, column(choices[1])?))
        };
        let (points, tips) = (pair(&scores, -1)?, pair(&loadings, 1)?);
        let span = |xy: &Xy| limits(xy.x.iter().chain(&xy.y).chain(&[0.0]));
        let ratio = span(&tips).iter().zip(span(&points)).map(|(tip, point)| tip / point).fold(0.0, f64::max) / expand;
        let title = |at: usize| scores.dimnames(1).map(|names| &names[choices[at] - 1]);
        let p = dots
            .or("xlab", title(0))
            .or("ylab", title(1))
            .or("xlim", span(&points))
            .or("ylim", span(&points))
            .or("col", [1, 2])
            .or("cex", Canvas::current(r).par("cex"));
        let names = |name: &str, table: &Value| {
            labels(
                &p.get(name)
                    .cloned()
                    .or(table.dimnames(0).map(Value::from))
                    .unwrap_or_else(|| Value::positions(0..table.nrow())),
            )
        };
        let c = Canvas::current(r);
        c.restoring(|| {
            c.set_par("pty", "s")?;
            scatter(r, &points, &p.with("type", "n"))?.texts(
                &c.places(&points.x, &points.y),
                &names("xlabs", &scores)?,
                &p.nth(0),
            )?;
            let wider = |name: &str| p.numbers(name).map(|ends| ends.iter().map(|end| end * ratio).collect::<Value>());
            c.set_window(&params!["xlim" => wider("xlim"), "ylim" => wider("ylim")], NO_LIMITS, NO_LIMITS)?;
            let (style, origin, places) = (p.nth(1), c.place(0.0, 0.0), c.places(&tips.x, &tips.y));
            [Side::Top, Side::Right]
                .into_iter()
                .try_for_each(|side| c.axis(side, &p.general().taking("col.ticks", &style, "col")).map(drop))?;
            c.texts(&places, &names("ylabs", &loadings)?, &style.with("xpd", true))?;
            let shafts: Vec<_> = places
                .iter()
                .filter(|_| p.flag("var.axes", true))
                .map(|&tip| [origin, origin.toward(tip, 0.8)])
                .collect();
            c.arrows(&shafts, &style.with("length", arrow_len))
        })
    }
);
