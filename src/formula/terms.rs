//! Expanding the operators of a formula into terms (Wilkinson and Rogers 1973).

use super::Formula;
use crate::bail;
use crate::syntax::{Expr, descend};
use crate::value::{Res, Text, Value, texts};

/// A formula that expands past this many terms is a mistake, and would not fit in memory as a model.
const MAX_TERMS: usize = 20_000;

/// The variables that interact in a term, as ascending positions among all the variables.
pub type Term = Vec<usize>;

#[derive(Clone)]
pub struct Terms {
    /// The formula with `.` spelled out.
    pub formula: Formula,
    /// The response, if there is one, and then the others in order of appearance.
    pub variables: Vec<Expr>,
    /// Main effects first, then two-way interactions, and so on.
    pub terms: Vec<Term>,
    pub intercept: bool,
    /// The variables that are calls to `offset`.
    pub offsets: Vec<usize>,
}

fn joined(a: &Term, b: &Term) -> Term {
    let mut all = [&a[..], &b[..]].concat();
    all.sort_unstable();
    all.dedup();
    all
}

fn distinct(terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
    let mut seen = rustc_hash::FxHashSet::default();
    terms.into_iter().filter(|term| seen.insert(term.clone())).collect()
}

fn products(left: &[Term], right: &[Term]) -> Res<Vec<Term>> {
    if left.len() * right.len() > 50 * MAX_TERMS {
        bail!("the formula has more than {MAX_TERMS} terms");
    }
    Ok(distinct(left.iter().flat_map(|a| right.iter().map(move |b| joined(a, b)))))
}

impl Terms {
    /// `columns` are the names that `.` can stand for.
    pub fn new(formula: &Formula, columns: Option<&[Text]>) -> Res<Terms> {
        let formula = Formula { predictors: spell_out_dot(formula, columns)?, ..formula.clone() };
        let mut expanded = Terms {
            variables: formula.response.iter().cloned().collect(),
            terms: Vec::new(),
            intercept: true,
            offsets: Vec::new(),
            formula,
        };
        let mut terms = expanded.expand(&expanded.formula.predictors.clone(), true)?;
        expanded.offsets =
            (0..expanded.variables.len()).filter(|&at| expanded.variables[at].call_to("offset").is_some()).collect();
        terms.retain(|term| {
            !(term.iter().any(|at| expanded.offsets.contains(at)) || expanded.has_response() && term[..] == [0])
        });
        if !expanded.formula.keeps_order {
            terms.sort_by_key(Vec::len);
        }
        Ok(Terms { terms, ..expanded })
    }

    /// `adding` is false on the right of a minus sign, where `1` removes the intercept.
    fn expand(&mut self, expr: &Expr, adding: bool) -> Res<Vec<Term>> {
        let operator = expr
            .as_call()
            .and_then(|call| Some((call.name()?, call.args.iter().map(|arg| &arg.value).collect::<Vec<_>>())));
        let terms = descend(|| -> Res<Vec<Term>> {
            Ok(match (operator.as_ref().map(|(name, args)| (*name, &args[..])), expr.number()) {
                (_, Some(constant @ (0.0 | 1.0))) => {
                    self.intercept = (constant == 1.0) == adding;
                    Vec::new()
                }
                (Some(("(" | "+", [inner])), _) => self.expand(inner, adding)?,
                (Some(("-", [inner])), _) => self.expand(inner, !adding).map(|_| Vec::new())?,
                (Some(("-", [left, right])), _) => {
                    let (kept, removed) = (self.expand(left, adding)?, self.expand(right, !adding)?);
                    kept.into_iter().filter(|term| !removed.contains(term)).collect()
                }
                (Some(("^", [base, power])), _) => {
                    let Some(power @ 1.0..) = power.number() else { bail!("invalid power in formula") };
                    let base = self.expand(base, adding)?;
                    (1..(power as usize).min(base.len()))
                        .try_fold(base.clone(), |so_far, _| products(&base, &so_far))?
                }
                (Some((name @ ("+" | ":" | "*" | "/" | "%in%"), [left, right])), _) => {
                    let (left, right) = (self.expand(left, adding)?, self.expand(right, adding)?);
                    let merged = |terms: &[Term]| [terms.iter().fold(Term::new(), |all, term| joined(&all, term))];
                    match name {
                        "+" => distinct([left, right].concat()),
                        _ if left.is_empty() => left,
                        ":" => products(&left, &right)?,
                        "*" => distinct([products(&left, &right)?, right, left].into_iter().rev().flatten()),
                        "/" => distinct([products(&right, &merged(&left))?, left].into_iter().rev().flatten()),
                        _ => products(&left, &merged(&right))?,
                    }
                }
                _ if matches!(expr, Expr::Null) => Vec::new(),
                (_, Some(_)) => bail!("invalid model formula in ExtractVars"),
                _ if matches!(expr, Expr::Text(_)) => {
                    return Err(crate::error!("invalid term in model formula")
                        .hint("write the names of variables without quotes"));
                }
                _ => vec![vec![self.variable(expr)]],
            })
        })?;
        if terms.len() > MAX_TERMS { bail!("the formula has more than {MAX_TERMS} terms") } else { Ok(terms) }
    }

    fn variable(&mut self, expr: &Expr) -> usize {
        self.variables.iter().position(|known| known == expr).unwrap_or_else(|| {
            self.variables.push(expr.clone());
            self.variables.len() - 1
        })
    }

    pub fn has_response(&self) -> bool {
        self.formula.response.is_some()
    }

    /// The terms of the predictors alone.
    pub fn without_response(&self) -> Terms {
        let formula = Formula { response: None, ..self.formula.clone() };
        if !self.has_response() || self.terms.iter().any(|term| term.contains(&0)) {
            return Terms { formula, ..self.clone() };
        }
        let shifted = |positions: &Vec<usize>| positions.iter().map(|at| at - 1).collect();
        let (terms, offsets) = (self.terms.iter().map(shifted).collect(), shifted(&self.offsets));
        Terms { formula, variables: self.variables[1..].to_vec(), terms, offsets, intercept: self.intercept }
    }

    pub fn label(&self, term: &Term) -> String {
        term.iter().map(|&at| self.variables[at].to_string()).collect::<Vec<_>>().join(":")
    }

    pub fn labels(&self) -> Vec<Text> {
        texts(self.terms.iter().map(|term| self.label(term)))
    }

    pub fn term_expr(&self, term: &Term) -> Expr {
        term.iter().map(|&at| self.variables[at].clone()).reduce(|a, b| Expr::call(":", [a, b])).unwrap_or(Expr::Null)
    }

    /// The same model written as a plain sum of its terms.
    pub fn simplified(&self) -> Formula {
        let parts = self
            .terms
            .iter()
            .map(|term| self.term_expr(term))
            .chain(self.offsets.iter().map(|&at| self.variables[at].clone()));
        let sum = parts.reduce(|sum, part| Expr::call("+", [sum, part])).unwrap_or(Expr::Number(1.0));
        Formula {
            predictors: if self.intercept { sum } else { Expr::call("-", [sum, Expr::Number(1.0)]) },
            ..self.formula.clone()
        }
    }

    /// Whether a factor in the term at `position` is coded by contrasts rather than by all its levels: it is when the
    /// rest of the term lies within an earlier one (Chambers and Hastie 1992, section 2.4.1).
    pub fn uses_contrasts(&self, position: usize, variable: usize) -> bool {
        let term = &self.terms[position];
        term.len() == 1
            || self.terms[..position]
                .iter()
                .any(|earlier| term.iter().all(|other| *other == variable || earlier.contains(other)))
    }

    /// Whether every variable of `inner` is in the larger term `outer`.
    pub fn is_marginal(inner: &Term, outer: &Term) -> bool {
        inner.len() < outer.len() && inner.iter().all(|variable| outer.contains(variable))
    }

    /// R's `terms` object.
    pub fn to_value(&self) -> Value {
        let coding = |(position, term): (usize, &Term)| -> Vec<i32> {
            (0..self.variables.len())
                .map(|at| if term.contains(&at) { 2 - i32::from(self.uses_contrasts(position, at)) } else { 0 })
                .collect()
        };
        let (codes, labels): (Value, _) =
            (self.terms.iter().enumerate().flat_map(coding).collect(), Value::from(self.labels()));
        let names: Value = self.variables.iter().map(Expr::to_string).collect();
        Value::from(self.formula.expr())
            .with_attr("variables", Expr::call("list", self.variables.clone()))
            .with_attr("offset", Some(Value::positions(self.offsets.clone())).filter(|offsets| !offsets.is_empty()))
            .with_attr(
                "factors",
                if codes.is_empty() { codes } else { codes.into_matrix(names.len(), labels.len(), names, &labels) },
            )
            .with_attr("term.labels", labels)
            .with_attr("order", self.terms.iter().map(Vec::len).collect::<Value>())
            .with_attr("intercept", i32::from(self.intercept))
            .with_attr("response", i32::from(self.has_response()))
            .with_class(&["terms", "formula"])
            .with_attr(".Environment", self.formula.env.clone())
    }

    /// Takes a formula, or a `terms` object, whose order of terms is then kept.
    pub fn of(value: &Value, columns: Option<&[Text]>) -> Res<Terms> {
        Terms::new(&Formula::of(value)?, columns)
    }
}

/// Replaces `.` by the sum of the columns that the response does not use.
fn spell_out_dot(formula: &Formula, columns: Option<&[Text]>) -> Res<Expr> {
    let dot = Expr::name(".");
    if !formula.predictors.variables().iter().any(|name| *name == ".") {
        return Ok(formula.predictors.clone());
    }
    let Some(columns) = columns else { bail!("'.' in formula and no 'data' argument") };
    let used = formula.response.as_ref().map(Expr::variables).unwrap_or_default();
    let others = columns.iter().filter(|name| !used.iter().any(|used| *used == &***name)).map(|name| Expr::name(name));
    let sum = others.reduce(|sum, name| Expr::call("+", [sum, name])).unwrap_or(Expr::Number(1.0));
    Ok(substitute_dot(&formula.predictors, &dot, &sum))
}

/// Puts `replacement` for each `dot`, in parentheses where it is a sum that an operator would split.
pub fn substitute_dot(expr: &Expr, dot: &Expr, replacement: &Expr) -> Expr {
    let is_sum = replacement.call_to("+").or(replacement.call_to("-")).is_some();
    expr.rewrite(&mut |part| match part
        .as_call()
        .filter(|call| is_sum && matches!(call.name(), Some("-" | "*" | "/" | ":" | "^" | "%in%")))
    {
        Some(call) => {
            let operand = |operand: &Expr| {
                if operand == dot {
                    Expr::call("(", [replacement.clone()])
                } else {
                    substitute_dot(operand, dot, replacement)
                }
            };
            Some(Expr::apply(call.function.clone(), call.args.iter().map(|arg| operand(&arg.value).into()).collect()))
        }
        None => (part == dot).then(|| replacement.clone()),
    })
}
