# The logistic methods against reference values that were computed independently, in R.
# Each check stops the script unless the value is within one unit in the last of `digits` digits of the reference.
agrees <- function(label, value, reference, digits = 6) {
  unit <- 10^(floor(log10(ifelse(reference == 0, 1, abs(reference)))) - digits + 1)
  if (length(value) != length(reference) || !isTRUE(all(abs(value - reference) <= unit))) stop(label, ": ", toString(value))
  cat(label, "\n")
}
series <- function(column, ...) logistic.fit(as.formula(paste(column, "~ day")), gause, ...)
squares <- list(aurelia_one = c(448.18, 3.817, 0.8048, 8639.92), aurelia_half = c(244.49, 4.251, 1.238, 2364.49),
                caudatum_one = c(130.85, 3.713, 1.060, 2221.52), caudatum_half = c(59.886, 2.819, 0.8210, 956.27))
for (column in names(squares)) {
  fit <- series(column)
  agrees(paste("least squares,", column), c(coef(fit)[["K"]], log(coef(fit)[["A"]]), coef(fit)[["r"]], deviance(fit)), squares[[column]], c(5, 4, 4, 5))
}
general <- nls(caudatum_half ~ K / (1 + A * exp(-r * day)), gause, start = coef(fit))
agrees("standard errors, as nls gives them", coef(summary(fit))[, 2], coef(summary(general))[, 2], 5)
band <- predict(fit, data.frame(day = 100), interval = "prediction")
agrees("prediction band on the plateau", band[, "upr"] - band[, "fit"], qt(0.975, 14) * sqrt(vcov(general)[1, 1] + deviance(general) / 14), 5)
agrees("confidence intervals", c(confint(fit, level = 0.9)), c(coef(fit) + outer(coef(summary(general))[, 2], qt(c(0.05, 0.95), 14))), 4)

fit <- logistic.fit(thousands ~ year, us_census_1910, "three-point")
agrees("three points", c(fit$at, coef(fit), coef(fit)[["r"]] / coef(fit)[["K"]] / 1000), c(1790, 1850, 1910, 197273.6, 49.20962, 0.03133954, 1.5886e-10), c(rep(7, 6), 5))

t <- 0:3
four <- list("bounded" = c(10, 20, 45, 60, 55.70003, 26.03176, 1.973294, 7.939460),
             "pole after" = c(0, 1, 2.9, 6.9, -21.23125, -17.09657, 0.520874, -1.318992, 5.450215),
             "pole before" = c(0, 4, 5.9, 6.9, -21.23125, -0.279081, 0.520874, 29.45024, -2.450215),
             "pole in first interval" = c(0, 20, 15, 14, 3.333333, -1.333333, 0.693147, 10, 0.415037),
             "pole in second interval" = c(0, 1, -4, -3, -2.886751, -51.98076, 2.633916, -0.056624, 1.5),
             "pole in third interval" = c(0, -1, -6, 14, 3.333333, -6, 0.693147, 0.666667, 2.584963))
for (shape in names(four)) {
  y <- four[[shape]][1:4]
  fit <- suppressWarnings(logistic.fit(y ~ t, method = "four-point"))
  stopifnot(logistic.shape(y) == shape, fit$shape == shape, names(coef(fit)) == c("K", "A", "r", "lower"), abs(residuals(fit)) < 1e-12)
  agrees(shape, c(coef(fit), fit$pole), four[[shape]][-(1:4)], 5)
}
stopifnot(sapply(list(c(0, 1, 3, 7), 0:3, c(0, 1, 1.5, 2.5), c(1, 2, 4), c(1, 3, 2), c(1, 2, 3), c(1, 2, 5)), logistic.shape) ==
            c("exponential", "linear", "imaginary", "exponential", "imaginary", "bounded", "pole after"))

winners <- list(aurelia_one = c(1302, 443.5, 11, 5.025830, 1.026145, 12642.22), aurelia_half = c(732, 242, 4, 5.204015, 1.527979, 2675.15),
                caudatum_one = c(742, 131, 5, 4.013537, 1.140268, 2243.41), caudatum_half = c(420, 60, 4, 3.168599, 0.891844, 968.96))
for (column in names(winners)) {
  fit <- series(column, "enumeration")
  agrees(paste("enumeration,", column), c(nrow(fit$candidates), coef(fit)[["K"]], fit$n, log(coef(fit)[["A"]]), coef(fit)[["r"]], deviance(fit)), winners[[column]], c(6, 6, 6, 6, 6, 5))
}
single <- function(K, n) series("caudatum_one", "enumeration", K = K, n = n)
agrees("a single K", c(coef(single(130, 5))[["r"]], deviance(single(130, 5)), coef(single(137, 8))[["r"]], coef(single(137, 4))[["r"]]), c(1.14276, 2244.38, 1.0772, 1.2444), c(6, 6, 5, 5))

x <- 0:4; y <- 100 / (1 + exp(3 - 1.2 * x + 0.1 * x^2 - 0.02 * x^3))
agrees("generalised interpolation", coef(logistic.fit(y ~ x, method = "barral-souto", degree = 3)), c(100, 3, -1.2, 0.1, -0.02), 9)
fit <- logistic.fit(millions ~ year, us_census, "barral-souto", subset = year <= 1910)
agrees("generalised, to 1910", c(coef(fit), deviance(fit)), c(198.34906, 3.9104708, -0.03131786, 1.398428), 7)
fit <- logistic.fit(millions ~ year, us_census, "barral-souto")
agrees("generalised, to 2000", c(coef(fit), deviance(fit)), c(319.78783, 4.2894501, -0.02765194, 1525.613), 7)
for (degree in 2:3) stopifnot(grepl("no root", tryCatch(logistic.fit(millions ~ year, us_census, "barral-souto", degree = degree), error = conditionMessage)))
whole <- coef(logistic.fit(millions ~ year, us_census))
agrees("the census with a free start", c(whole[["K"]] / (1 + whole[["A"]]), whole[["r"]], log(whole[["r"]] / whole[["K"]] / 1e6)), c(7.73247, 0.0215006, -23.74838), 5)
population <- function(t, a, c, y0 = 3.9e6) a * y0 / (exp(c) * y0 + (a - exp(c) * y0) * exp(-a * (t - 1790))) / 1e6
agrees("the census with a fixed start", coef(nls(millions ~ population(year, a, c), us_census, list(a = 0.03134, c = -22.56))), c(0.0273682, -23.23887))
