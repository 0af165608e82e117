//! Each common mistake gets a hint that names its cause.

use crate::support::{check_all, run};

const SETUP: &str = "d <- data.frame(mass = c(1, 2, 3), site = c('a', 'b', 'c'), v = c('1', 'n.d.', '3'))\n";

/// A mistake, and part of what must be said about it.
const MISTAKES: &[(&str, &str)] = &[
    ("maen(1:3)", "did you mean `mean`?"),
    ("Mean(1:3)", "did you mean `mean`?"),
    ("total <- 1; totl", "did you mean `total`?"),
    ("x <- True", "did you mean `TRUE`?"),
    ("x <- 2; x(3)", "`x` is a variable"),
    ("nchar('a', tpye = 'bytes')", "did you mean `type`?"),
    ("t.test(1:5, conf.levl = 0.9)", "did you mean `conf.level`?"),
    ("d[, 'mas']", "did you mean `mass`?"),
    ("d$Mass", "there is no column `Mass`, so this is NULL; did you mean `mass`?"),
    ("lm(mas ~ site, d)", "did you mean `mass`?"),
    ("read.csv('datasets/sono.csv')", "sonno.csv\"?"),
    ("mean(mass)", "`mass` is a column of `d`: write d$mass"),
    ("qqPlot(1:10, distribution = 't', df = numeric(0))", "must be one number"),
    ("if (NA) 1", "the condition is NA"),
    ("if (1:2 > 1) 1", "it has 2 elements"),
    ("sum(d$v)", "element 2 is \"n.d.\""),
    ("d$v * 2", "element 2 is \"n.d.\""),
    ("d[d$mass > 0 | rep(TRUE, 6)]", "put a comma after the condition"),
    ("df$x", "was your own `df` assigned?"),
    ("lm(y ~ x, data = data)", "was your own `data` assigned?"),
    ("x <- “a”", "curly quotes"),
    ("x <- −1", "retype it as -"),
    ("> 1 + 1", "this is the prompt"),
    ("c(1 2)", "a comma, an operator or a closing bracket"),
    ("mean(c(1, 2)", "a bracket is still open"),
    (r#"read.csv("C:\Users\me\x.csv")"#, "Windows path"),
    (r#"read.csv("C:\new\table.csv")"#, "Windows path"),
    ("t.test(weight ~ group, PlantGrowth)", "`group` has 3"),
    ("TukeyHSD(aov(len ~ dose, ToothGrowth))", "fit factor(dose)"),
    ("1:3 + 1:2", "one side has 3 values and the other 2"),
    ("plot(1:3, 1:2)", "x has 3 values and y has 2"),
    ("ggplot(d)", "belongs to the package ggplot2"),
    ("library(rare); unheard_of(d)", "it may belong to rare"),
    ("abline(h = 1)", "draw one first"),
];

#[test]
fn mistakes_are_explained() {
    check_all(MISTAKES, |(code, hint)| {
        let said = run(format!("{SETUP}{code}")).stderr;
        (!said.contains(hint)).then(|| format!("{code}\n  expected: {hint}\n  said: {said}"))
    });
}
