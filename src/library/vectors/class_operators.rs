//! Operators on factors and data frames.

use crate::library::prelude::*;
use crate::value::group::match_texts;

/// The operator that the running `Ops` method stands in for.
pub fn operator(r: &Interp) -> Res<&'static str> {
    r.generic().map(Symbol::as_str).ok_or_else(|| error!("an Ops method cannot be called directly"))
}

pub fn is_comparison(operator: &str) -> bool {
    matches!(operator, "==" | "!=" | "<" | ">" | "<=" | ">=")
}

/// The column of an operand that meets column `at` of a data frame.
fn counterpart(operand: &Value, frame: &Frame, at: usize) -> Value {
    match operand.len() {
        len if operand.is_list() => operand.item(at % len.max(1)),
        0 | 1 => operand.clone(),
        len => operand.take(&(at * frame.nrow()..(at + 1) * frame.nrow()).map(|cell| cell % len).collect::<Vec<_>>()),
    }
}

builtins!(
    /// Factors can be compared with their labels, and ordered factors by their order. Arithmetic is meaningless.
    ///
    /// > factor(c("lo", "hi"), c("lo", "hi"), ordered = TRUE) > "lo"
    #[r("Ops.factor(e1, e2)")]
    fn factor_operator(r: &mut Interp, e1: Value, e2: Value) -> Res {
        let operator = operator(r)?;
        let factor = if e1.is_factor() { &e1 } else { &e2 };
        if matches!(operator, "==" | "!=") {
            if e1.is_factor()
                && e2.is_factor()
                && (e1.levels().len() != e2.levels().len() || match_texts(e1.levels(), e2.levels()).contains(&NOWHERE))
            {
                bail!("level sets of factors are different");
            }
            return r.call(operator, args![e1.unfactored()?.bare(), e2.unfactored()?.bare()]);
        }
        if is_comparison(operator) && factor.inherits("ordered") {
            let ranks = |x: &Value| Ok::<_, Error>(Value::positions(match_texts(&x.labels()?, factor.levels())));
            return r.call(operator, args![ranks(&e1)?, ranks(&e2)?]);
        }
        warn(format!("‘{operator}’ not meaningful for factors"));
        Ok(Value::NA.recycled(e1.len().max(e2.len())))
    }

    /// Operators apply to a data frame column by column. Comparisons give a matrix.
    ///
    /// > head(women, 2) * 2; head(women, 2) > 100
    #[r("Ops.data.frame(e1, e2)")]
    fn frame_operator(r: &mut Interp, e1: Value, e2: Option<Value>) -> Res {
        let operator = operator(r)?;
        let operands: Vec<Value> = std::iter::once(e1).chain(e2).collect();
        let mut frames = operands.iter().filter(|operand| operand.is_frame());
        let mut frame = Frame::of(frames.next().unwrap_or(&Value::Null))?;
        if frames.any(|other| (other.nrow(), other.ncol()) != (frame.nrow(), frame.columns.len())) {
            bail!("‘{operator}’ only defined for equally-sized data frames");
        }
        let column = |at: usize| {
            r.call(operator, operands.iter().map(|operand| Arg::new(counterpart(operand, &frame, at))).collect())
        };
        frame.columns = (0..frame.columns.len()).map(column).collect::<Res<_>>()?;
        if is_comparison(operator) || matches!(operator, "&" | "|" | "!") {
            crate::value::frame_index::cells(&frame)
        } else {
            Ok(frame.into())
        }
    }

    /// Mathematical functions apply to a data frame column by column, if all its columns are numbers.
    ///
    /// > round(head(iris[1:2], 2))
    #[r("Math.data.frame(x, ...)")]
    fn frame_math(r: &mut Interp, x: Value, dots: Dots) -> Res {
        let (function, mut frame) = (operator(r)?, Frame::of(&x)?);
        let others: Vec<&str> =
            frame.entries().filter(|entry| !entry.1.is_number_like()).map(|entry| &**entry.0).collect();
        if !others.is_empty() {
            bail!("non-numeric-alike variable(s) in data frame: {}", others.join(", "));
        }
        frame.columns = frame
            .columns
            .iter()
            .map(|column| r.call(function, [args![column], dots.args()].concat()))
            .collect::<Res<_>>()?;
        Ok(frame.into_value_like(&x))
    }
);
