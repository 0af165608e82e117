//! The simplex search of Nelder and Mead (1965), as arranged by Nash (1990, algorithm 19).

use super::minimise::{Ending, Limits, Minimum, Objective, moved};

/// How far the simplex reflects, contracts and expands.
#[derive(Clone, Copy, Debug)]
pub struct Factors {
    pub reflection: f64,
    pub contraction: f64,
    pub expansion: f64,
}

#[derive(Clone)]
struct Vertex {
    x: Vec<f64>,
    value: f64,
}

fn blend(weight: f64, a: &[f64], other_weight: f64, b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| weight * a + other_weight * b).collect()
}

fn vertex<F: Objective>(f: &mut F, x: Vec<f64>, evaluations: &mut usize) -> Result<Vertex, F::Error> {
    *evaluations += 1;
    let value = f.value(&x)?;
    Ok(Vertex { x, value: if value.is_finite() { value } else { 1e35 } })
}

/// `value` is the function's at `start`. The limit on iterations counts evaluations.
pub fn nelder_mead<F: Objective>(
    f: &mut F,
    start: &[f64],
    value: f64,
    factors: Factors,
    limits: Limits,
) -> Result<Minimum, F::Error> {
    let (n, mut evaluations, mut best) = (start.len(), 1, 0);
    let tolerance = limits.relative * (value.abs() + limits.relative);
    let step = start.iter().map(|x| 0.1 * x.abs()).reduce(f64::max).filter(|&step| step > 0.0).unwrap_or(0.1);
    let (mut simplex, mut size) = (vec![Vertex { x: start.to_vec(), value }], step * n as f64);
    for at in 0..n {
        simplex.push(vertex(f, moved(start, at, start[at] + step), &mut evaluations)?);
    }
    let mut shrunk = false;
    let ending = loop {
        for at in (0..=n).filter(|&at| shrunk && at != best) {
            simplex[at] = vertex(f, simplex[at].x.clone(), &mut evaluations)?;
        }
        let mut worst = best;
        for at in 0..=n {
            best = if simplex[at].value < simplex[best].value { at } else { best };
            worst = if simplex[at].value > simplex[worst].value { at } else { worst };
        }
        let (low, high) = (simplex[best].value, simplex[worst].value);
        if high <= low + tolerance || low <= limits.absolute {
            break Ending::SmallGain;
        }
        let centre: Vec<f64> =
            (0..n).map(|i| simplex.iter().fold(-simplex[worst].x[i], |sum, own| sum + own.x[i]) / n as f64).collect();
        let reflected = vertex(
            f,
            blend(1.0 + factors.reflection, &centre, -factors.reflection, &simplex[worst].x),
            &mut evaluations,
        )?;
        shrunk = false;
        if reflected.value < low {
            let expanded =
                vertex(f, blend(factors.expansion, &reflected.x, 1.0 - factors.expansion, &centre), &mut evaluations)?;
            simplex[worst] = if expanded.value < reflected.value { expanded } else { reflected };
        } else {
            let improved = reflected.value < high;
            if improved {
                simplex[worst] = reflected;
            }
            let contracted = vertex(
                f,
                blend(1.0 - factors.contraction, &simplex[worst].x, factors.contraction, &centre),
                &mut evaluations,
            )?;
            if contracted.value < simplex[worst].value {
                simplex[worst] = contracted;
            } else if !improved {
                let (anchor, mut new_size) = (simplex[best].x.clone(), 0.0);
                for (x, anchor) in simplex.iter_mut().flat_map(|own| own.x.iter_mut().zip(&anchor)) {
                    *x = factors.contraction * (*x - anchor) + anchor;
                    new_size += (*x - anchor).abs();
                }
                if new_size >= size {
                    break Ending::Degenerate;
                }
                (size, shrunk) = (new_size, true);
            }
        }
        if evaluations > limits.iterations {
            break Ending::IterationLimit;
        }
    };
    let Vertex { x, value } = simplex.swap_remove(best);
    Ok(Minimum { x, value, evaluations, gradients: 0, ending })
}
