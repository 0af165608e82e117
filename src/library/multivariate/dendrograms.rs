//! A clustering as nested lists, each of which is a tree itself.

use super::clusters::stored_tree;
use crate::library::graphics::canvas::Canvas;
use crate::library::graphics::params::Params;
use crate::library::prelude::*;
use crate::plot::layout::Side;
use crate::print::format_number;
use crate::stats::multivariate::hierarchy::Node;

fn measure(tree: &Value, name: &str) -> f64 {
    tree.attr(name).and_then(Value::number).unwrap_or(0.0)
}

/// A subtree, and how many leaves come before it.
struct Placed<'a> {
    tree: &'a Value,
    before: f64,
}

impl<'a> Placed<'a> {
    fn position(&self) -> f64 {
        self.before + 1.0 + measure(self.tree, "midpoint")
    }

    fn branches(&self) -> Vec<Placed<'a>> {
        let place = |before: &mut f64, tree: &'a Value| {
            Some(Placed { tree, before: std::mem::replace(before, *before + measure(tree, "members")) })
        };
        self.tree.elements().iter().scan(self.before, place).collect()
    }
}

/// Every subtree, each before its branches.
fn subtrees(tree: &Value) -> Vec<Placed<'_>> {
    let (mut pending, mut all) = (vec![Placed { tree, before: 0.0 }], Vec::new());
    while let Some(next) = pending.pop() {
        pending.extend(next.branches().into_iter().rev());
        all.push(next);
    }
    all
}

fn of_leaves(tree: &Value, part: impl Fn(&Value) -> Value) -> Res {
    let leaves = subtrees(tree).into_iter().filter(|own| own.tree.elements().is_empty());
    crate::value::combine::concatenate(&leaves.map(|leaf| part(leaf.tree)).collect::<Vec<_>>())
}

builtins!(
    /// A clustering as a tree that can be taken apart with `[[`, and drawn on its side.
    ///
    /// > tree <- as.dendrogram(hclust(dist(c(a = 1, b = 4, c = 9)))); tree; tree[[1]]; attr(tree, "midpoint")
    #[r("as.dendrogram(object, ...)", generic)]
    fn as_dendrogram(_: &mut Interp, object: Value) -> Res {
        if object.inherits("dendrogram") {
            return Ok(object);
        }
        let (tree, labels, mut made) = (stored_tree(&object)?, object.field("labels"), Vec::<Value>::new());
        for (pair, &height) in tree.merges.iter().zip(&tree.heights) {
            let [left, right] = pair.map(|node| match node {
                Node::Cluster(step) => std::mem::take(&mut made[step]),
                Node::Leaf(at) => Value::from(at + 1)
                    .with_attr("label", if at < labels.len() { labels.item(at).bare() } else { (at + 1).into() })
                    .with_attr("members", 1)
                    .with_attr("height", 0.0)
                    .with_attr("leaf", true)
                    .with_class(&["dendrogram"]),
            });
            let midpoint = (measure(&left, "members") + measure(&left, "midpoint") + measure(&right, "midpoint")) / 2.0;
            let members = (measure(&left, "members") + measure(&right, "members")) as usize;
            let joined = Value::from(vec![left, right]).with_attr("members", members).with_attr("midpoint", midpoint);
            made.push(joined.with_attr("height", height).with_class(&["dendrogram"]));
        }
        Ok(made.pop().unwrap_or_default())
    }

    /// Prints the size and height of a tree.
    ///
    /// > print(as.dendrogram(hclust(dist(cars))))
    #[r("print.dendrogram(x, digits = getOption(\"digits\"), ...)")]
    fn print_dendrogram(r: &mut Interp, x: Value, digits: Option<usize>) -> Res<Invisible> {
        let what = match x.elements().len() {
            0 => format!("leaf '{}'", Value::from(x.attr("label")).labels()?.concat()),
            count => format!("with {count} branches and {} members total", measure(&x, "members")),
        };
        let height = format_number(measure(&x, "height"), digits.unwrap_or(style().digits).clamp(1, 22));
        say!(r, "'dendrogram' {what}, at height {height} \n");
        Ok(Invisible(x))
    }

    /// The objects of a tree from left to right, by number or by label.
    ///
    /// > tree <- as.dendrogram(hclust(dist(c(a = 1, b = 4, c = 9)))); order.dendrogram(tree); labels(tree)
    #[r("order.dendrogram(x)", with = false)]
    #[r("labels.dendrogram(x, ...)", with = true)]
    fn leaves(_: &mut Interp, by_label: bool, x: Value) -> Res {
        if !x.inherits("dendrogram") {
            bail!("'order.dendrogram' requires a dendrogram");
        }
        of_leaves(&x, |leaf| if by_label { leaf.attr("label").into() } else { leaf.clone().bare() })
    }

    /// Draws a tree, upright or with `horiz = TRUE` on its side.
    ///
    /// - `type`: `"rectangle"` or `"triangle"`.
    /// - `leaflab`: `"none"` leaves out the labels.
    ///
    /// > plot(as.dendrogram(hclust(dist(USArrests[1:8, ]))), horiz = TRUE)
    #[r("plot.dendrogram(x, type = \"rectangle\", horiz = FALSE, leaflab, edgePar, ...)", gathers)]
    fn plot_dendrogram(r: &mut Interp, x: Value, horiz: bool, dots: Params) -> Res<()> {
        let (across, height) = ([0.5, measure(&x, "members") + 0.5], measure(&x, "height"));
        let (wide, tall) = if horiz { ([height, 0.0], across) } else { (across, [0.0, height]) };
        let c = Canvas::begin(r, &dots, wide, tall)?;
        let place = |along: f64, height: f64| if horiz { c.place(height, along) } else { c.place(along, height) };
        let pen = c.pen(&dots.get("edgePar").map(Params::of).unwrap_or_default())?;
        let slanted = dots.word("type").is_some_and(|kind| kind.starts_with('t'));
        let mut feet = Vec::new();
        c.clip(&dots);
        for own in subtrees(&x) {
            let (along, height) = (own.position(), measure(own.tree, "height"));
            for branch in own.branches() {
                let (top, foot) = (place(along, height), place(branch.position(), measure(branch.tree, "height")));
                c.polyline(&[top, if slanted { top } else { place(branch.position(), height) }, foot], pen);
            }
            if own.tree.elements().is_empty() {
                let gap = 0.4 * c.text_size();
                feet.push(if horiz {
                    place(along, height).moved(gap, 0.0)
                } else {
                    place(along, height).moved(0.0, -gap)
                });
            }
        }
        if dots.word("leaflab") != Some("none") {
            let names = crate::library::graphics::plotmath::labels(&leaves(r, true, x)?)?;
            let style = dots.only("cex").with("xpd", true).with("adj", if horiz { 0 } else { 1 });
            c.clip(&style);
            c.texts(&feet, &names, &style.with("srt", if horiz { 0 } else { 90 }))?;
        }
        c.finish(&dots.or("frame.plot", false), &[if horiz { Side::Bottom } else { Side::Left }])
    }
);
