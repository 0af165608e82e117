//! Tukey's stem-and-leaf display.

use crate::library::prelude::*;
use crate::stats::quantile::sorted;

/// More stems than this would not be read.
const MOST_STEMS: f64 = 1e5;

fn digits(number: i64) -> usize {
    number.to_string().len()
}

/// The display of sorted values.
fn display(x: &[f64], scale: f64, line_width: usize, atom: f64) -> Res<String> {
    let (least, most) = (x[0], x[x.len() - 1]);
    let spread = atom + if most > least { (most - least) / scale } else { least.abs() };
    // A line covers 1, 2 or 5 times a power of ten: about a quarter of the range, and less for larger samples.
    let decade = spread.log10().floor();
    let leading = spread / 10f64.powf(decade);
    let finer = i32::from(x.len() > 25) + i32::from(x.len() > 100);
    let step = 3 * decade as i32
        + if most > least { i32::from(leading >= 2.5) + i32::from(leading >= 5.0) - 1 - finer } else { 0 };
    // Leaves are the units of the scaled values.
    let span: i64 = [10, 20, 5][step.rem_euclid(3) as usize];
    let power = i32::from(span > 5) - step.div_euclid(3);
    let factor = 10f64.powi(power);
    let line_of = |value: f64| (value * factor / span as f64).floor() as i64;
    if !(most.abs().max(least.abs()) * factor).lt(&1e15) || (most - least) * factor / span as f64 > MOST_STEMS {
        bail!("the values cannot be shown at this 'scale'");
    }
    let (mut low, mut high) = (line_of(least) * span, line_of(most) * span);
    let stem_width = [low, high].into_iter().map(|end| digits(end / 10)).max().unwrap_or(1);
    if low < 0 && (least * factor).floor() as i64 == low {
        low -= span;
    }
    high = low + span;
    if (least * factor + 0.5).floor() as i64 > high {
        (low, high) = (high, high + span);
    }
    let place = match 1 - power {
        0 => "at the |".to_owned(),
        shift => format!("{} digit(s) to the {} of the |", shift.abs(), if shift > 0 { "right" } else { "left" }),
    };
    let (mut out, mut rest) = (format!("\n  The decimal point is {place}\n\n"), x);
    while !rest.is_empty() {
        let stem = if low < 0 { high } else { low } / 10;
        out +=
            &format!("  {:>stem_width$} | ", if stem == 0 && high <= 0 { "-0".to_owned() } else { stem.to_string() });
        let rounded = |value: f64| (value * factor + 0.5f64.copysign(value)) as i64;
        let belongs = |value: &&f64| {
            !(high == 0 && **value >= 0.0 || low < 0 && rounded(**value) > high || low >= 0 && rounded(**value) >= high)
        };
        let (leaves, later) = rest.split_at(rest.iter().take_while(belongs).count());
        out.extend(
            leaves
                .iter()
                .take(line_width.saturating_sub(2 * stem_width + 8))
                .map(|&value| (rounded(value).abs() % 10).to_string()),
        );
        if leaves.len() > line_width {
            out += &format!("+{}", leaves.len() - line_width);
        }
        out.push('\n');
        (rest, low, high) = (later, high, high + span);
    }
    Ok(out + "\n")
}

builtins!(
    /// A stem-and-leaf display. A larger `scale` gives more stems.
    ///
    /// > stem(cars$dist)
    #[r("stem(x, scale = 1, width = 80, atom = 1e-08)")]
    fn stem(r: &mut Interp, x: Numbers, scale: f64, width: usize, atom: f64) -> Res<()> {
        let values = sorted(&x.iter().copied().filter(|x| x.is_finite()).collect::<Vec<_>>());
        if values.is_empty() {
            bail!("no finite and non-missing values");
        }
        if scale.is_nan() || scale <= 0.0 {
            bail!("'scale' must be positive");
        }
        r.write(&display(&values, scale, width, atom)?)
    }
);
