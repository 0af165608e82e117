//! Indices of diversity, and families of them.

use super::sites::Sites;
use crate::library::prelude::*;
use crate::stats::ecology::diversity::{Community, fisher_alpha};

choices!(
    enum Index {
        Shannon = "shannon",
        Simpson = "simpson",
        InverseSimpson = "invsimpson",
    }
);

/// A column for each scale and a row for each site, or a vector if there is only one of either.
fn by_scale(sites: &Sites, scales: &Numbers, classes: &[&'static str], index: impl Fn(&Community, f64) -> f64) -> Res {
    let names = scales.value().texts()?.into_owned();
    let columns: Vec<Value> =
        scales.iter().map(|&scale| sites.each(|row| index(&Community::new(row), scale)).bare()).collect();
    let (result, base) = match &columns[..] {
        [only] if sites.rows.len() == 1 => (only.clone(), "numeric"),
        [only] => (only.clone().with_names(sites.labels()), "numeric"),
        _ if sites.rows.len() == 1 => (
            columns
                .iter()
                .map(|column| column.number())
                .map(|x| x.unwrap_or(NA_REAL))
                .collect::<Value>()
                .with_names(names),
            "numeric",
        ),
        _ => (site_frame(sites, names.into_iter().zip(columns)), "data.frame"),
    };
    Ok(result.with_class(&[classes, &[base]].concat()))
}

fn site_frame(sites: &Sites, columns: impl IntoIterator<Item = (impl Into<Text>, Value)>) -> Value {
    let frame = Frame::new(columns);
    if sites.names.is_null() { frame } else { frame.with_row_names(sites.labels()) }.into()
}

/// An index at each site, which is `NA` at an empty one.
fn where_occupied(sites: &Sites, index: impl Fn(&Community) -> f64) -> Value {
    sites
        .each(|row| {
            Some(Community::new(row))
                .filter(|community| community.richness() > 0)
                .map_or(NA_REAL, |community| index(&community))
        })
        .bare()
}

/// One family of gosset's own: a matrix of sites by orders.
#[derive(Clone, Copy)]
struct Family {
    class: &'static str,
    order: &'static str,
    label: &'static str,
    index: fn(&Community, f64) -> f64,
}

const PROFILE: Family =
    Family { class: "diversity.profile", order: "q", label: "Diversity", index: Community::profile };
const HILL: Family =
    Family { class: "hill", order: "order", label: "Effective number of species", index: Community::hill };
const RENYI: Family = Family { class: "renyi", order: "scale", label: "Diversity", index: Community::renyi };

impl Family {
    fn table(self, r: &mut Interp, x: Value, orders: Numbers) -> Res {
        if orders.is_empty() || orders.value().has_na() {
            return Err(invalid(self.order, "one or more numbers", orders.value()));
        }
        let (sites, mut cells) = (Sites::new(r, x, 1)?, Vec::new());
        for &order in orders.iter() {
            cells.extend_from_slice(&where_occupied(&sites, |community| (self.index)(community, order)).doubles()?);
        }
        let matrix = Value::from(cells).into_matrix(
            sites.rows.len(),
            orders.len(),
            &sites.names,
            orders.value().texts()?.into_owned(),
        );
        Ok(matrix.with_class(&[self.class, "matrix", "array"]))
    }
}

builtins!(
    /// An index of diversity for each site: a row of a table, or a single vector of abundances.
    ///
    /// Beware: `"simpson"` here is `1 - sum(p^2)`, which many books call the Gini-Simpson index, keeping Simpson's name
    /// for `sum(p^2)`. `diversity.table` gives both.
    ///
    /// - `index`: `"shannon"` is `-sum(p * log(p))`, and `"invsimpson"` is `1 / sum(p^2)`.
    /// - `groups`: pools the sites of each group first.
    ///
    /// > library(vegan); diversity(rbind(pond = c(20, 5, 1, 4), marsh = c(8, 9, 7, 0)))
    #[r("diversity(x, index = \"shannon\", groups, equalize.groups = FALSE, MARGIN = 1, base = exp(1))")]
    fn diversity(
        r: &mut Interp,
        x: Value,
        index: Index,
        groups: Option<Value>,
        equalize_groups: bool,
        margin: usize,
        base: f64,
    ) -> Res {
        Ok(Sites::new(r, x, margin)?.pooled(groups, equalize_groups)?.each(|row| match index {
            Index::Shannon => Community::new(row).entropy() / base.ln(),
            Index::Simpson => 1.0 - Community::new(row).concentration(),
            Index::InverseSimpson => 1.0 / Community::new(row).concentration(),
        }))
    }

    /// The number of species at each site; with `MARGIN = 2`, the number of sites that have each species.
    ///
    /// > library(vegan); specnumber(rbind(pond = c(20, 5, 1, 4), marsh = c(8, 9, 7, 0)))
    #[r("specnumber(x, groups, MARGIN = 1)")]
    fn specnumber(r: &mut Interp, x: Value, groups: Option<Value>, margin: usize) -> Res {
        let sites = Sites::new(r, x, margin)?.pooled(groups, false)?;
        Ok(sites
            .each(|row| Community::new(row).richness() as f64)
            .coerced(Kind::Integer)?
            .with_attr("names", &sites.names))
    }

    /// Fisher's alpha for each site: the diversity parameter of the log series. It needs counts of individuals.
    ///
    /// > library(vegan); round(fisher.alpha(c(20, 5, 1, 1, 3)), 3)
    #[r("fisher.alpha(x, MARGIN = 1, ...)")]
    fn alpha(r: &mut Interp, x: Value, margin: usize) -> Res {
        Ok(Sites::counted(r, x, margin)?.each(fisher_alpha))
    }

    /// Rényi's entropies of each site, or with `hill = TRUE` their exponentials, the Hill numbers.
    ///
    /// > library(vegan); renyi(rbind(pond = c(20, 5, 1, 4), marsh = c(8, 9, 7, 0)), scales = c(0, 1, 2, Inf))
    #[r("renyi(x, scales = c(0, 0.25, 0.5, 1, 2, 4, 8, 16, 32, 64, Inf), hill = FALSE)")]
    fn renyi(r: &mut Interp, x: Value, scales: Numbers, hill: bool) -> Res {
        by_scale(&Sites::new(r, x, 1)?, &scales, &["renyi"], |community, scale| match community.richness() {
            0 if scale == 0.0 => NA_REAL,
            _ if hill => community.hill(scale),
            _ => community.renyi(scale),
        })
    }

    /// Tsallis's entropies of each site: richness less one at scale 0, Shannon's index at 1, and Gini-Simpson's at 2.
    ///
    /// - `norm`: whether to divide by the greatest value that so many species could have.
    ///
    /// > library(vegan); tsallis(rbind(pond = c(20, 5, 1, 4), marsh = c(8, 9, 7, 0)), scales = 0:2)
    #[r("tsallis(x, scales = seq(0, 2, 0.2), norm = FALSE, hill = FALSE)")]
    fn tsallis(r: &mut Interp, x: Value, scales: Numbers, norm: bool, hill: bool) -> Res {
        if norm && hill {
            bail!("'norm = TRUE' and 'hill = TRUE' should not be used at the same time");
        }
        by_scale(&Sites::new(r, x, 1)?, &scales, &["tsallis", "renyi"], |community, scale| match community.richness() {
            _ if hill => community.hill(scale),
            0 if scale != 1.0 => 1.0 / (scale - 1.0),
            richness if norm => {
                community.profile(scale - 1.0) / Community::new(&vec![1.0; richness]).profile(scale - 1.0)
            }
            _ => community.profile(scale - 1.0),
        })
    }

    /// The diversity profile of each site, `(1 - sum(p^(q + 1))) / q`, as a matrix of sites by `q`. R does not have it.
    ///
    /// It is richness less one at q = -1, Shannon's entropy at 0, and the Gini-Simpson index at 1. One site is more
    /// diverse than another in every sense only if their profiles do not cross. `plot` draws them.
    ///
    /// Beware: the effective number of species `D_q` that goes with `q` is the Hill number of order `q + 1`.
    ///
    /// > diversity.profile(rbind(A = c(0.2, 0.3, 0.5)), q = 0:2)
    ///          0    1    2
    /// A 1.029653 0.62 0.42
    #[r("diversity.profile(x, q = seq(-1, 3, 0.25))")]
    fn profile(r: &mut Interp, x: Value, q: Numbers) -> Res {
        PROFILE.table(r, x, q)
    }

    /// Hill's effective numbers of species, `sum(p^order)^(1 / (1 - order))`, as a matrix of sites by order.
    ///
    /// Order 0 is richness, 1 the exponential of Shannon's entropy, 2 the inverse of `sum(p^2)`, and `Inf` one over the
    /// share of the commonest species. `plot` draws them. R does not have this function.
    ///
    /// Beware: where a book writes `D_q` for the profile's `q`, that is the Hill number of order `q + 1`.
    ///
    /// > hill(rbind(A = c(0.2, 0.3, 0.5)))
    ///   0        1        2 Inf
    /// A 3 2.800094 2.631579   2
    #[r("hill(x, order = c(0, 1, 2, Inf))")]
    fn hill(r: &mut Interp, x: Value, order: Numbers) -> Res {
        HILL.table(r, x, order)
    }

    /// The common indices of diversity, a row for each site. R does not have it.
    ///
    /// Beware: `simpson` here is `sum(p^2)`, which falls as diversity rises. What `diversity(x, "simpson")` gives is
    /// `gini.simpson`, one minus that. `evenness` is Pielou's: Shannon's entropy over the logarithm of richness.
    ///
    /// > diversity.table(rbind(A = c(0.2, 0.3, 0.5)))
    ///   richness simpson gini.simpson inverse.simpson  shannon  evenness
    /// A        3    0.38         0.62        2.631579 1.029653 0.9372306
    #[r("diversity.table(x)")]
    fn table(r: &mut Interp, x: Value) -> Res {
        let sites = Sites::new(r, x, 1)?;
        let evenness =
            |own: &Community| if own.richness() > 1 { own.entropy() / (own.richness() as f64).ln() } else { NA_REAL };
        Ok(site_frame(
            &sites,
            [
                ("richness", where_occupied(&sites, |own| own.richness() as f64).coerced(Kind::Integer)?),
                ("simpson", where_occupied(&sites, Community::concentration)),
                ("gini.simpson", where_occupied(&sites, |own| own.profile(1.0))),
                ("inverse.simpson", where_occupied(&sites, |own| 1.0 / own.concentration())),
                ("shannon", where_occupied(&sites, Community::entropy)),
                ("evenness", where_occupied(&sites, evenness)),
            ],
        ))
    }

    /// Prints diversity profiles or Hill numbers, a row for each site.
    ///
    /// > print(hill(c(20, 5, 1, 4)), digits = 3)
    ///      0    1    2 Inf
    /// [1,] 4 2.59 2.04 1.5
    #[r("print.diversity.profile(x, ...)")]
    #[r("print.hill(x, ...)")]
    fn print_family(r: &mut Interp, x: Value, dots: LazyDots) -> Res<Invisible> {
        r.call("print", dots.after(args![x.clone().without_attr("class")]))?;
        Ok(Invisible(x))
    }

    /// Draws a curve of diversity against order for each site. If an order is infinite, they are spaced evenly.
    ///
    /// > numbers <- hill(rbind(pond = c(20, 5, 1, 4), marsh = c(8, 9, 7, 0))); plot(numbers); dim(numbers)
    /// [1] 2 4
    #[r("plot.diversity.profile(x, ...)", with = PROFILE)]
    #[r("plot.hill(x, ...)", with = HILL)]
    #[r("plot.renyi(x, ...)", with = RENYI)]
    fn plot_family(r: &mut Interp, family: Family, x: Value, dots: LazyDots) -> Res<()> {
        let labels = Value::from(x.names().or(x.dimnames(1)));
        let sites = Sites::signed(r, if x.is_frame() { x } else { x.without_attr("class") }, 1)?;
        let even = !labels.doubles()?.iter().all(|order| order.is_finite());
        let (places, count) =
            (if even { Value::positions(0..labels.len()) } else { labels.coerced(Kind::Double)? }, sites.rows.len());
        let (curves, colours) =
            (Value::from(sites.rows.concat()).with_dim(&[labels.len(), count]), Value::positions(0..count));
        let style = args![&places, curves, "type" => if labels.len() > 12 { "l" } else { "b" }, "lty" => 1, "pch" => 16, "col" => &colours, "xlab" => family.order, "ylab" => family.label, "xaxt" => if even { "n" } else { "s" }];
        r.call("matplot", dots.overriding(style))?;
        if even {
            r.call("axis", args![1, "at" => places, "labels" => labels])?;
        }
        if (2..=12).contains(&count) {
            let given = dots.evaluate(r)?;
            let (colours, dashes) =
                (given.get("col").cloned().unwrap_or(colours), given.get("lty").cloned().unwrap_or(1.into()));
            r.call(
                "legend",
                args!["topright", "legend" => sites.labels(), "col" => colours, "lty" => dashes, "bty" => "n"],
            )?;
        }
        Ok(())
    }
);
