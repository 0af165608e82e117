//! How unlike two sites are, from the abundances of their species (Legendre and Legendre 2012, chapter 7).

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Index {
    Manhattan,
    Euclidean,
    Canberra,
    Clark,
    BrayCurtis,
    Kulczynski,
    Jaccard,
    Gower,
    Morisita,
    Horn,
    Chord,
    Hellinger,
}

impl Index {
    /// Gower's index expects each species to have been scaled to a range of one.
    pub fn between(self, x: &[f64], y: &[f64]) -> f64 {
        let total = |term: &dyn Fn(f64, f64) -> f64| x.iter().zip(y).map(|(&x, &y)| term(x, y)).sum::<f64>();
        let mean_where_present = |term: fn(f64) -> f64| {
            total(&|x, y| if x == y { 0.0 } else { term((x - y).abs() / (x.abs() + y.abs())) })
                / total(&|x, y| f64::from(x != 0.0 || y != 0.0))
        };
        let (a, b, apart) = (total(&|x, _| x), total(&|_, y| y), total(&|x, y| (x - y).abs()));
        let overlap = |own: &dyn Fn(f64, f64) -> f64| {
            1.0 - 2.0 * total(&|x, y| x * y) / (total(&|x, y| own(x, a) + own(y, b)) * a * b)
        };
        match self {
            Index::Manhattan => apart,
            Index::Euclidean => total(&|x, y| (x - y).powi(2)).sqrt(),
            Index::Canberra => mean_where_present(|share| share),
            Index::Clark => mean_where_present(|share| share * share).sqrt(),
            Index::BrayCurtis => apart / (a + b),
            Index::Kulczynski => 1.0 - total(&f64::min) * (1.0 / a + 1.0 / b) / 2.0,
            Index::Jaccard => 2.0 * apart / (a + b + apart),
            Index::Gower => apart / x.len() as f64,
            Index::Morisita => overlap(&|count, all| count * (count - 1.0) / (all * (all - 1.0))).clamp(0.0, 1.0),
            Index::Horn => overlap(&|count, all| (count / all).powi(2)),
            Index::Chord => {
                let lengths = (total(&|x, _| x * x).sqrt(), total(&|_, y| y * y).sqrt());
                total(&|x, y| (x / lengths.0 - y / lengths.1).powi(2)).sqrt()
            }
            Index::Hellinger => total(&|x, y| ((x / a).sqrt() - (y / b).sqrt()).powi(2)).sqrt(),
        }
    }
}
