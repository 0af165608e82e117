# J. Barral Souto, "Interpolación y ajustamiento de la curva logística generalizada".
# The paper gives formulas and no worked figures, so this script sets its determinants beside gosset's results.

# Interpolation: five equally spaced values fix K and a cubic exponent. K makes the fourth difference of
# log(K / y - 1) vanish, so the weights are binomial coefficients with alternating signs.
x <- 0:4
y <- 100 / (1 + exp(3 - 1.2 * x + 0.1 * x^2 - 0.02 * x^3))
K <- uniroot(function(K) sum((-1)^x * choose(4, x) * log(K / y - 1)), c(95, 200), tol = 1e-12)$root
paper <- c(K = K, a = solve(outer(x[-1], 0:3, "^"), log(K / y[-1] - 1)))
gosset <- coef(logistic.fit(y ~ x, method = "barral-souto", degree = 3))
round(rbind(gosset, paper), 6)

# Fitting: with more values than parameters, the weight of each is a determinant of sums of powers (his formula 20).
by.determinants <- function(x, y) {
  sums <- outer(0:2, 0:1, Vectorize(function(i, j) sum(x^(i + j))))
  weights <- sapply(x, function(own) det(cbind(own^(0:2), sums)))
  K <- uniroot(function(K) sum(weights * log(K / y - 1)), max(y) * c(1.01, 10), tol = 1e-10)$root
  c(K, coef(lm(log(K / y - 1) ~ x)))
}
plot(millions ~ year, us_census, xlim = c(1790, 2050), ylim = c(0, 330))
for (last in c(1910, 2000)) {
  census <- subset(us_census, year <= last)
  fit <- logistic.fit(millions ~ year, census, "barral-souto")
  cat("\nThe census to", last, "\n")
  print(rbind(gosset = coef(fit), paper = by.determinants(census$year - 1790, census$millions)))
  lines(fit, lty = if (last == 1910) 2 else 1)
}
legend("topleft", c("fitted to 1910", "fitted to 2000"), lty = 2:1, bty = "n")

# The equation for K need not have a root: with a quadratic exponent, the whole census gives none.
tryCatch(logistic.fit(millions ~ year, us_census, "barral-souto", degree = 2), error = function(e) cat(conditionMessage(e), "\n"))
