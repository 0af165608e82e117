//! Printing and summarizing generalized linear models.

use super::accessors::{Residual, residuals_of};
use super::fitted::{Fitted, deletion_notice, number_in};
use super::layout::{Appearance, call_text, print_correlations, print_estimates, result_digits};
use super::linear_summary::{aliased, coefficient_tests, correlations, print_coefficients, significant};
use crate::library::matrices::algebra::labelled;
use crate::library::prelude::*;
use crate::print::{format_number, format_numbers};

builtins!(
    /// Prints the coefficients and the deviances of a GLM.
    ///
    /// > print(glm(count ~ spray, poisson, InsectSprays))
    #[r("print.glm(x, digits = max(3, getOption(\"digits\") - 3), ...)")]
    fn print_glm(r: &mut Interp, x: Value, digits: Option<f64>) -> Res<Invisible> {
        let digits = result_digits(digits, 3)?;
        say!(r, "\nCall:  {}\n\n", call_text(&x.field("call")));
        match x.field("coefficients") {
            coefficients if coefficients.is_empty() => say!(r, "No coefficients\n\n"),
            coefficients => {
                say!(r, "Coefficients:\n");
                print_estimates(r, &coefficients, digits)?;
            }
        }
        say!(
            r,
            "\nDegrees of Freedom: {} Total (i.e. Null);  {} Residual\n",
            number_in(&x, "df.null"),
            number_in(&x, "df.residual")
        );
        if let Some(notice) = deletion_notice(&x.field("na.action")) {
            say!(r, "  ({notice})\n");
        }
        let [null, residual, aic] =
            ["null.deviance", "deviance", "aic"].map(|name| significant(number_in(&x, name), digits));
        say!(r, "Null Deviance:\t    {null} \nResidual Deviance: {residual} \tAIC: {aic}\n");
        Ok(Invisible(x))
    }

    /// Wald's test of each coefficient of a GLM, with the deviances and the AIC.
    ///
    /// Null hypothesis: in each row, that coefficient is zero, given the other terms.
    ///
    /// > summary(glm(am ~ wt, binomial, mtcars))
    #[r("summary.glm(object, dispersion = NULL, correlation = FALSE, symbolic.cor = FALSE, ...)")]
    fn summary_glm(_: &mut Interp, object: Fitted, dispersion: Option<f64>, correlation: bool) -> Res {
        let df = (dispersion.is_none() && !object.has_fixed_dispersion()).then_some(object.residual_df);
        let (dispersion, names) = (dispersion.unwrap_or_else(|| object.dispersion()), object.kept_names());
        let unscaled = object.qr.unscaled_covariance();
        let scaled = &unscaled * dispersion;
        let copied = [
            "call",
            "terms",
            "family",
            "deviance",
            "aic",
            "contrasts",
            "df.residual",
            "null.deviance",
            "df.null",
            "iter",
            "na.action",
        ];
        let mut fields = copied.map(|name| (name, object.field(name))).to_vec();
        fields.extend([
            ("deviance.resid", object.by_row(residuals_of(&object, Residual::Deviance)?)),
            ("coefficients", coefficient_tests(names.clone(), object.estimates(), &scaled, df).into_matrix()),
            ("aliased", aliased(&object)),
            ("dispersion", dispersion.into()),
            ("df", vec![object.qr.rank, object.residual_df as usize, object.coefficients.len()].into()),
            ("cov.unscaled", labelled(unscaled.clone(), &names[..], &names[..])),
            ("cov.scaled", labelled(scaled, &names[..], &names[..])),
            ("correlation", correlation.then(|| correlations(&unscaled, &names)).into()),
        ]);
        fields.retain(|field| !field.1.is_null() || field.0 == "contrasts");
        Ok(Value::named_list(fields).with_class(&["summary.glm"]))
    }

    /// Prints the summary of a GLM.
    ///
    /// > print(summary(glm(am ~ wt, binomial, mtcars)), digits = 3)
    #[r(
        "print.summary.glm(x, digits = max(3, getOption(\"digits\") - 3), symbolic.cor = FALSE, \
         signif.stars = getOption(\"show.signif.stars\"), show.residuals = FALSE, ...)"
    )]
    fn print_summary(r: &mut Interp, x: Value, digits: Option<f64>, signif_stars: Option<bool>) -> Res<Invisible> {
        let (digits, number) = (result_digits(digits, 3)?, |name: &str| number_in(&x, name));
        say!(r, "\nCall:\n{}\n", call_text(&x.field("call")));
        print_coefficients(r, &x, &Appearance::new(r, digits, signif_stars))?;
        let family = x.field("family").field("family").text_elements().concat();
        say!(
            r,
            "\n(Dispersion parameter for {family} family taken to be {})\n\n",
            format_number(number("dispersion"), style().digits)
        );
        let deviances = format_numbers(&[number("null.deviance"), number("deviance")], (digits + 1).max(5));
        let dfs = format_numbers(&[number("df.null"), number("df.residual")], 15);
        for (at, label) in ["    Null", "Residual"].iter().enumerate() {
            say!(r, "{label} deviance: {}  on {}  degrees of freedom\n", deviances[at], dfs[at]);
        }
        if let Some(notice) = deletion_notice(&x.field("na.action")) {
            say!(r, "  ({notice})\n");
        }
        say!(
            r,
            "AIC: {}\n\nNumber of Fisher Scoring iterations: {}\n",
            format_number(number("aic"), (digits + 1).max(4)),
            number("iter")
        );
        print_correlations(r, &x.field("correlation"), "Correlation of Coefficients", digits)?;
        r.write("\n").map(|()| Invisible(x))
    }
);
