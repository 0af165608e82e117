//! Listing combinations.

use crate::library::prelude::*;
use crate::value::combine::concatenate;

/// Steps to the next combination of positions below `n`, in lexicographic order. False after the last.
fn advance(positions: &mut [usize], n: usize) -> bool {
    let size = positions.len();
    let Some(at) = (0..size).rfind(|&at| positions[at] < n - size + at) else { return false };
    let start = positions[at] + 1;
    positions[at..].iter_mut().zip(start..).for_each(|(position, value)| *position = value);
    true
}

builtins!(
    /// Every way of choosing `m` of the elements, one in each column; or a function of each.
    ///
    /// > combn(4, 2); combn(c(2, 4, 9), 2, mean)
    #[r("combn(x, m, FUN = NULL, simplify = TRUE, ...)")]
    fn combn(r: &mut Interp, x: Value, m: usize, fun: Option<Callable>, simplify: bool, dots: LazyDots) -> Res {
        let x = match x.number().filter(|&n| x.len() == 1 && x.is_numeric() && n > 0.0 && n.fract() == 0.0) {
            Some(n) => Value::positions(0..check_length(n)?),
            None => x,
        };
        if x.len() < m {
            bail!("n < m");
        }
        check_length(
            (0..m.min(x.len() - m)).fold(m as f64, |count, at| count * (x.len() - at) as f64 / (at + 1) as f64),
        )?;
        let (mut positions, mut results): (Vec<usize>, Vec<Value>) = ((0..m).collect(), Vec::new());
        loop {
            r.check_interrupt()?;
            let chosen = if x.is_frame() {
                r.subset(&x, &[Arg::new(positions.iter().map(|at| at + 1).collect::<Value>())])?
            } else {
                x.pick(&positions)
            };
            results.push(match &fun {
                Some(fun) => r.apply(&fun.0, dots.after(args![chosen]))?,
                None => chosen,
            });
            if !advance(&mut positions, x.len()) {
                break;
            }
        }
        let (first, cells) = (&results[0], concatenate(&results)?);
        if !simplify || cells.len() != first.len() * results.len() {
            return Ok(results.into());
        }
        let each = first
            .dim()
            .unwrap_or_else(|| if fun.is_some() && first.len() == 1 { Vec::new() } else { vec![first.len()] });
        Ok(cells.with_dim(&[each, vec![results.len()]].concat()).with_meaning_of(first))
    }
);
