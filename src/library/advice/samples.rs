//! The data behind recent t-tests. A test's result has only R's fields, which do not include them.

use crate::library::prelude::*;
use std::collections::VecDeque;

/// How many tests are remembered.
const KEPT: usize = 100;

/// One sample, the differences of pairs, or two independent samples.
#[derive(Clone)]
pub struct Tested {
    pub x: Value,
    pub y: Option<Value>,
    pub paired: bool,
}

/// By statistic and degrees of freedom, the latest last.
#[derive(Default)]
pub struct RecentTests(VecDeque<([f64; 2], Tested)>);

impl RecentTests {
    pub fn remember(&mut self, t: f64, df: f64, tested: Tested) {
        if self.0.len() == KEPT {
            self.0.pop_front();
        }
        self.0.push_back(([t, df], tested));
    }
}

pub fn is_t_test(x: &Value) -> bool {
    x.inherits("htest") && x.field("method").text().is_some_and(|method| method.ends_with("t-test"))
}

/// The complete values of each sample of a t-test; for a paired test, the differences.
pub fn samples_of(r: &mut Interp, test: &Value) -> Res<Vec<Vec<f64>>> {
    let key = ["statistic", "parameter"].map(|name| test.field(name).number().unwrap_or(NA_REAL));
    let Some((_, tested)) = r.state::<RecentTests>().0.iter().rfind(|entry| entry.0 == key).cloned() else {
        return Err(error!("the data of this test are no longer known")
            .hint(format!("those of the last {KEPT} t-tests are kept; run it again")));
    };
    let mut samples = [Some(tested.x), tested.y]
        .into_iter()
        .flatten()
        .map(|x| Ok(x.doubles()?.into_owned()))
        .collect::<Res<Vec<_>>>()?;
    if let ([x, y], true) = (&samples[..], tested.paired) {
        samples = vec![x.iter().zip(y).map(|(x, y)| x - y).collect()];
    }
    samples.iter_mut().for_each(|sample| sample.retain(|x| !x.is_nan()));
    Ok(samples)
}
