//! What all the `d`, `p`, `q` and `r` functions share: recycling, missing values, attributes and warnings.

use super::sampling::generator;
use crate::eval::builtin::Supplied;
use crate::eval::parameter::why_not_numeric;
use crate::interrupt::checkpoint;
use crate::library::prelude::*;
use crate::stats::distributions::{Distribution, Probability, Tail};
use crate::stats::random::{Draw, Generator};
use crate::stats::special::is_whole;

/// The type of a distribution's parameter: `f64`, or `Option<f64>` for one that may be left out.
pub trait Parameter {
    fn read(r: &mut Interp, supplied: &mut Supplied) -> Res<Option<Numbers>>;
    fn from_element(element: Option<f64>) -> Self;
}

fn numbers(value: Value) -> Res<Numbers> {
    Numbers::new(value.clone(), "x")
        .map_err(|_| error!("Non-numeric argument to mathematical function").hint(why_not_numeric(&value)))
}

impl Parameter for f64 {
    fn read(r: &mut Interp, supplied: &mut Supplied) -> Res<Option<Numbers>> {
        numbers(supplied.next(r)?).map(Some)
    }

    fn from_element(element: Option<f64>) -> f64 {
        element.unwrap_or(f64::NAN)
    }
}

impl Parameter for Option<f64> {
    fn read(r: &mut Interp, supplied: &mut Supplied) -> Res<Option<Numbers>> {
        supplied.next::<Option<Value>>(r)?.map(numbers).transpose()
    }

    fn from_element(element: Option<f64>) -> Option<f64> {
        element
    }
}

/// The arguments that describe a distribution, and how one element of each makes it.
pub struct Family<D, const N: usize> {
    pub parameters: [Option<Numbers>; N],
    pub make: fn([Option<f64>; N]) -> Res<D>,
}

impl<D: Distribution + Copy, const N: usize> Family<D, N> {
    fn given(&self) -> impl Iterator<Item = &Numbers> + Clone {
        self.parameters.iter().flatten()
    }

    fn elements(&self, at: usize) -> [Option<f64>; N] {
        self.parameters
            .each_ref()
            .map(|given| given.as_ref().map(|x| if x.is_empty() { NA_REAL } else { x[at % x.len()] }))
    }

    /// The one distribution that the arguments describe, if they are single numbers.
    fn single(&self) -> Res<Option<D>> {
        self.given().all(|x| x.len() == 1 && !x[0].is_nan()).then(|| (self.make)(self.elements(0))).transpose()
    }

    fn map(&self, x: Value, f: impl Fn(&D, f64) -> f64) -> Res {
        let x = numbers(x)?;
        let all = std::iter::once(&x).chain(self.given());
        if all.clone().any(|x| x.is_empty()) {
            return Ok(Vec::<f64>::new().into());
        }
        let longest = all.fold(&x, |longest, x| if x.len() > longest.len() { x } else { longest });
        let (single, mut spoiled) = (self.single()?, false);
        let mut element = |at: usize| -> Res<f64> {
            checkpoint();
            let x = if at < x.len() { x[at] } else { x[at % x.len()] };
            let distribution = match single {
                _ if x.is_nan() => return Ok(x),
                Some(distribution) => distribution,
                None => match self.elements(at).into_iter().flatten().find(|x| x.is_nan()) {
                    Some(missing) => return Ok(missing),
                    None => (self.make)(self.elements(at))?,
                },
            };
            let result = f(&distribution, x);
            spoiled |= result.is_nan();
            Ok(if result.is_nan() { f64::NAN } else { result })
        };
        let result = match longest.len() {
            1 => Value::Double(element(0)?),
            len => (0..len).map(element).collect::<Res<Vec<f64>>>()?.into(),
        };
        if spoiled {
            warn("NaNs produced");
        }
        Ok(result.with_attributes_of(longest.value()))
    }

    pub fn density(&self, x: Value, log: bool) -> Res {
        self.map(x, |distribution, x| {
            if D::DISCRETE && x.is_finite() && !is_whole(x) {
                warn(format!("non-integer x = {x:.6}"));
            }
            if log { distribution.ln_density(x) } else { distribution.density(x) }
        })
    }

    pub fn probability(&self, q: Value, scale: Scale) -> Res {
        self.map(
            q,
            |distribution, q| {
                if scale.log { distribution.ln_cdf(q, scale.tail) } else { distribution.cdf(q, scale.tail) }
            },
        )
    }

    pub fn quantile(&self, p: Value, scale: Scale) -> Res {
        let read = if scale.log { Probability::from_ln } else { Probability::new };
        self.map(p, |distribution, p| distribution.inverse(read(p, scale.tail)))
    }
}

impl<D: Distribution + Draw + Copy, const N: usize> Family<D, N> {
    pub fn draws(&self, r: &mut Interp, n: Value) -> Res {
        let count = match n.len() {
            1 => match f64::from_value(r, n.clone(), sym!("n")) {
                Ok(count) if count >= 0.0 => check_length(count)?,
                _ => {
                    return Err(
                        error!("invalid arguments").hint(format!("the number of values to draw is {}", n.to_expr()))
                    );
                }
            },
            len => len,
        };
        let generator = generator(r);
        let result = match self.single()? {
            Some(distribution) if count == 1 && !D::DISCRETE => {
                Value::Double(distribution.complete(distribution.draw(generator), generator))
            }
            Some(distribution) => {
                let mut values = vec![0.0; count];
                distribution.fill(&mut values, generator);
                Self::completed(values, generator, |_| distribution)
            }
            None => {
                let each = (0..count).map(|at| (self.make)(self.elements(at))).collect::<Res<Vec<D>>>()?;
                let values = each.iter().map(|distribution| distribution.draw(generator)).collect();
                Self::completed(values, generator, |at| each[at])
            }
        };
        if result.has_na() {
            warn("NAs produced");
        }
        Ok(result)
    }

    fn completed(mut values: Vec<f64>, generator: &mut Generator, distribution: impl Fn(usize) -> D) -> Value {
        for (at, value) in values.iter_mut().enumerate() {
            *value = distribution(at).complete(*value, generator);
        }
        if D::DISCRETE && !values.iter().any(|&x| x > f64::from(i32::MAX)) {
            return values.iter().map(|&x| crate::value::coerce::double_to_int(x)).collect();
        }
        values.into()
    }
}

/// `lower.tail`, `log` or `log.p`. R reads these as whole numbers, so anything but zero is true, even `"FALSE"`.
pub struct Flag(pub bool);

impl FromArg for Flag {
    fn from_value(r: &mut Interp, value: Value, name: Symbol) -> Res<Self> {
        let number = f64::from_value(r, value.clone(), name).unwrap_or(f64::NAN);
        if number.is_nan() {
            warn(format!("`{name} = {}` counts as TRUE; write TRUE or FALSE, without quotes", value.to_expr().label()));
        }
        Ok(Flag(number.trunc() != 0.0))
    }
}

/// How a probability is given or wanted: `lower.tail` and `log.p`.
#[derive(Clone, Copy)]
pub struct Scale {
    tail: Tail,
    log: bool,
}

impl Scale {
    pub fn new(lower_tail: bool, log: bool) -> Scale {
        Scale { tail: if lower_tail { Tail::Lower } else { Tail::Upper }, log }
    }
}

/// A distribution in its central form, or in the non-central form that `ncp` asks for.
#[derive(Clone, Copy)]
pub enum Centrality<C, N> {
    Central(C),
    Noncentral(N),
}

impl<C, N> Centrality<C, N> {
    pub fn new(central: C, noncentral: Option<N>) -> Self {
        noncentral.map_or(Centrality::Central(central), Centrality::Noncentral)
    }
}

macro_rules! delegate {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        fn $name(&self, $($argument: $type),*) -> $result {
            match self {
                Centrality::Central(own) => own.$name($($argument),*),
                Centrality::Noncentral(own) => own.$name($($argument),*),
            }
        }
    )*};
}

impl<C: Distribution, N: Distribution> Distribution for Centrality<C, N> {
    delegate! {
        fn is_valid() -> bool;
        fn support() -> (f64, f64);
        fn ln_density_within(x: f64) -> f64;
        fn split_within(x: f64) -> Probability;
        fn inverse_within(p: Probability) -> f64;
    }
}

impl<C: Draw, N: Draw> Draw for Centrality<C, N> {
    delegate! {
        fn draw(generator: &mut Generator) -> f64;
        fn complete(first: f64, generator: &mut Generator) -> f64;
    }
}
