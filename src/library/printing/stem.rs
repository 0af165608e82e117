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
    let spread = atom + if most > least { most - least } else { least.abs() } / scale;
    // Leaves are the units of the scaled values, and each line spans 5, 10 or 20 of them.
    let power = 1 - spread.log10().floor() as i32;
    let factor = 10f64.powi(power);
    let span: i64 = if most > least { [5, 10, 20][((spread * factor / 25.0) as usize).min(2)] } else { 10 };
    let line_of = |value: f64| (value * factor / span as f64).floor() as i64;
    if !(most.abs().max(least.abs()) * factor).lt(&1e15) || (most - least) * factor / span as f64 > MOST_STEMS {
        bail!("the values cannot be shown at this 'scale'");
    }
    let (mut low, mut high) = (line_of(least) * span, line_of(most) * span);
    let stem_width =
        [low, high].into_iter().map(|end| digits(end / 10) + usize::from((-9..0).contains(&end))).max().unwrap_or(1);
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
                .take(line_width.saturating_sub(2 * stem_width + 2))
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
        if values.len() == 1 {
            Ok(())
        } else {
            r.write(&display(&values, scale * (1.0 + (values.len() as f64).log10()), width, atom)?)
        }
    }
);
