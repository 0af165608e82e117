//! Hierarchical and k-means clustering.

use super::distances::{Dist, dist_value, rows_of};
use crate::library::matrices::algebra::{Grid, labelled};
use crate::library::models::fitted::{number_in, numbers_in};
use crate::library::models::layout::call_text;
use crate::library::prelude::*;
use crate::library::printing::show;
use crate::stats::linear_algebra::Matrix;
use crate::stats::moments::{mean, sum};
use crate::stats::multivariate::distance::Distances;
use crate::stats::multivariate::hierarchy::{Linkage, Node, Tree};
use crate::stats::multivariate::k_means::{Method, Partition, squared_distance};
use crate::value::group::Groups;

choices!(Linkage {
    Ward = "ward.D",
    WardSquared = "ward.D2",
    Single = "single",
    Complete = "complete",
    Average = "average",
    McQuitty = "mcquitty",
    Median = "median",
    Centroid = "centroid",
});

choices!(Method { HartiganWong = "Hartigan-Wong", Lloyd = "Lloyd", Forgy = "Forgy", MacQueen = "MacQueen" });

pub(super) fn stored_tree(value: &Value) -> Res<Tree> {
    let invalid = || error!("invalid 'tree' ('merge' component)").hint("it must come from hclust()");
    let (codes, heights) = (value.field("merge").integers()?.to_vec(), numbers_in(value, "height")?.to_vec());
    let node = |step: usize, code: i32| match code.unsigned_abs() as usize {
        at if code < 0 && at <= heights.len() + 1 => Ok(Node::Leaf(at - 1)),
        at if code > 0 && at <= step => Ok(Node::Cluster(at - 1)),
        _ => Err(invalid()),
    };
    if heights.is_empty() || codes.len() != 2 * heights.len() || Groups::of(&codes.clone().into()).count() < codes.len()
    {
        return Err(invalid());
    }
    let merges = (0..heights.len())
        .map(|step| Ok([node(step, codes[step])?, node(step, codes[step + heights.len()])?]))
        .collect::<Res<_>>()?;
    Ok(Tree { merges, heights })
}

/// `count` of the `candidates` among the rows, at random.
fn drawn(r: &mut Interp, rows: &[Vec<f64>], candidates: &[usize], count: usize) -> Res<Vec<Vec<f64>>> {
    if count > candidates.len() {
        bail!("more cluster centers than distinct data points.");
    }
    Ok(r.call("sample.int", args![candidates.len(), count])?
        .integers()?
        .iter()
        .map(|&at| rows[candidates[at as usize - 1]].clone())
        .collect())
}

fn has_repeats(centres: &[Vec<f64>]) -> bool {
    centres.iter().enumerate().any(|(at, centre)| centres[..at].contains(centre))
}

builtins!(
    /// Hierarchical clustering: joins the two nearest clusters until one is left.
    ///
    /// - `method`: "complete", "single", "average", "ward.D2", "ward.D", "mcquitty", "median" or "centroid".
    ///
    /// > hclust(dist(USArrests[1:6, ]), "average")$height
    #[r("hclust(d, method = \"complete\", members = NULL)")]
    fn hclust(r: &mut Interp, d: Dist, method: Text) -> Res {
        let method =
            Linkage::from_value(r, if method == "ward" { "ward.D".into() } else { method.into() }, sym!("method"))?;
        if d.distances.size < 2 {
            bail!("must have n >= 2 objects to cluster");
        }
        if !crate::stats::kernels::all_finite(&d.distances.values) {
            return Err(error!("NA/NaN/Inf in foreign function call (arg 10)")
                .hint("some distances are missing; drop the rows with missing values first"));
        }
        let (labels, tree) = (d.labels()?, Tree::grow(d.distances, method));
        let code = |node: Node| match node {
            Node::Leaf(object) => -(object as i32) - 1,
            Node::Cluster(step) => step as i32 + 1,
        };
        let merges: Value = (0..2).flat_map(|side| tree.merges.iter().map(move |merge| code(merge[side]))).collect();
        let order = Value::positions(tree.leaves(Node::Cluster(tree.merges.len() - 1)));
        Ok(list![
            "merge" => merges.with_dim(&[tree.merges.len(), 2]),
            "height" => tree.heights,
            "order" => order,
            "labels" => labels,
            "method" => method.word(),
            "call" => r.matched_call()?,
            "dist.method" => d.value.attr("method"),
        ]
        .with_class(&["hclust"]))
    }

    /// Prints how a tree was made.
    ///
    /// > print(hclust(dist(cars)))
    #[r("print.hclust(x, ...)")]
    fn print_tree(r: &mut Interp, x: Value) -> Res<Invisible> {
        say!(r, "\nCall:\n{}\n\n", call_text(&x.field("call")));
        for (title, field) in [("Cluster method   ", "method"), ("Distance         ", "dist.method")] {
            if let Some(name) = x.field(field).text() {
                say!(r, "{title}: {name} \n");
            }
        }
        say!(r, "Number of objects: {} \n\n", x.field("height").len() + 1);
        Ok(Invisible(x))
    }

    /// The cluster of each object when a tree is cut into `k` groups, or at height `h`.
    ///
    /// > cutree(hclust(dist(USArrests[1:6, ])), k = 2)
    #[r("cutree(tree, k = NULL, h = NULL)")]
    fn cutree(_: &mut Interp, tree: Value, k: Option<Vec<f64>>, h: Option<Vec<f64>>) -> Res {
        let (grown, labels) = (stored_tree(&tree)?, tree.field("labels"));
        let size = grown.heights.len() + 1;
        let counts: Vec<f64> = match (&k, &h) {
            (Some(counts), _) => counts.clone(),
            (_, Some(heights)) => heights
                .iter()
                .map(|&cut| (size - grown.heights.iter().take_while(|&&own| own <= cut).count()) as f64)
                .collect(),
            _ => bail!("either 'k' or 'h' must be specified"),
        };
        if !counts.iter().all(|count| (1.0..=size as f64).contains(count)) {
            bail!("elements of 'k' must be between 1 and {size}");
        }
        let groups = Value::positions(counts.iter().flat_map(|&count| grown.cut(count as usize)));
        let labels = Value::from(
            labels
                .present()
                .filter(|labels| labels.len() == size)
                .map(|labels| labels.coerced(Kind::Text))
                .transpose()?,
        );
        let headings = Value::from(k.or(h)).coerced(Kind::Text)?;
        Ok(if counts.len() == 1 {
            groups.with_attr("names", labels)
        } else {
            groups.into_matrix(size, counts.len(), labels, headings)
        })
    }

    /// The height at which each two objects of a tree first share a cluster.
    ///
    /// > cophenetic(hclust(dist(c(1, 4, 9))))
    #[r("cophenetic(x)")]
    fn cophenetic(_: &mut Interp, x: Value) -> Res {
        let tree = stored_tree(&x)?;
        let mut joined = Distances::from_fn(tree.heights.len() + 1, |_, _| 0.0);
        for (merge, &height) in tree.merges.iter().zip(&tree.heights) {
            let [left, right] = merge.map(|node| tree.leaves(node));
            for at in left
                .iter()
                .flat_map(|&a| right.iter().map(move |&b| (a, b)))
                .map(|(a, b)| joined.position(a, b))
                .collect::<Vec<_>>()
            {
                joined.values[at] = height;
            }
        }
        Ok(dist_value(joined, x.field("labels"), false, false).with_class(&["dist"]))
    }

    /// Splits the rows of a table into clusters with the least sum of squares about their means.
    ///
    /// - `centers`: the number of clusters, or a matrix of starting centres.
    /// - `nstart`: how many random starts to try; the result depends on them, so call `set.seed` first.
    ///
    /// > set.seed(1); kmeans(iris[1:4], 3, nstart = 5)$size
    #[r(
        "kmeans(x, centers, iter.max = 10, nstart = 1, algorithm = c(\"Hartigan-Wong\", \"Lloyd\", \"Forgy\", \"MacQueen\"), trace = FALSE)"
    )]
    fn kmeans(r: &mut Interp, x: Grid, centers: Grid, iter_max: usize, nstart: usize, algorithm: Method) -> Res {
        x.check_finite()?;
        let rows = rows_of(&x);
        let distinct = || Groups::of_rows(&x.0.value().plain_columns(), rows.len()).first;
        let mut best: Option<(f64, Partition)> = None;
        for _ in 0..if centers.0.len() == 1 { nstart.max(1) } else { 1 } {
            r.check_interrupt()?;
            let centres = match centers.0[..] {
                [count] if nstart < 2 => match drawn(r, &rows, &(0..rows.len()).collect::<Vec<_>>(), count as usize)? {
                    centres if has_repeats(&centres) => drawn(r, &rows, &distinct(), count as usize)?,
                    centres => centres,
                },
                [count] => drawn(r, &rows, &distinct(), count as usize)?,
                _ if centers.shape().1 != x.shape().1 => bail!("must have same number of columns in 'x' and 'centers'"),
                _ => rows_of(&centers),
            };
            if centres.is_empty() || has_repeats(&centres) {
                bail!("there must be one or more initial centers, all distinct");
            }
            let found = Partition::find(&rows, centres, algorithm, iter_max)?;
            let total = sum(&found.squares());
            if best.as_ref().is_none_or(|best| total < best.0) {
                best = Some((total, found));
            }
        }
        let Some((within, found)) = best else { bail!("'nstart' must be at least 1") };
        if !found.converged {
            warn(format!("did not converge in {iter_max} iterations"));
        }
        let (count, middle) = (found.centres.len(), x.columns().into_iter().map(mean).collect::<Vec<f64>>());
        let total = sum(&rows.iter().map(|row| squared_distance(row, &middle)).collect::<Vec<_>>());
        Ok(list![
            "cluster" => Value::positions(found.clusters.clone()).with_attr("names", x.labels(0)),
            "centers" => labelled(Matrix::from_fn(count, middle.len(), |row, at| found.centres[row][at]), RowNames::Automatic(count).labels(), x.labels(1)),
            "totss" => total,
            "withinss" => found.squares(),
            "tot.withinss" => within,
            "betweenss" => total - within,
            "size" => found.sizes,
            "iter" => found.iterations,
            "ifault" => if found.converged { 0 } else { 2 },
        ]
        .with_class(&["kmeans"]))
    }

    /// Prints a k-means clustering.
    ///
    /// > print(kmeans(cars[1:8, ], cars[c(1, 5), ]))
    #[r("print.kmeans(x, ...)")]
    fn print_kmeans(r: &mut Interp, x: Value) -> Res<Invisible> {
        say!(
            r,
            "K-means clustering with {} clusters of sizes {}\n",
            x.field("size").len(),
            x.field("size").texts()?.join(", ")
        );
        for (title, field) in [
            ("Cluster means", "centers"),
            ("Clustering vector", "cluster"),
            ("Within cluster sum of squares by cluster", "withinss"),
        ] {
            say!(r, "\n{title}:\n");
            show(r, &x.field(field))?;
        }
        say!(
            r,
            " (between_SS / total_SS = {:5.1} %)\n\nAvailable components:\n\n",
            100.0 * number_in(&x, "betweenss") / number_in(&x, "totss")
        );
        show(r, &x.names().into()).map(|()| Invisible(x))
    }
);
