# B. de Finetti, "Sulla determinazione dei parametri di una curva logistica", Annali di Statistica VI, 10, 1931.
# The two notes give formulas and a table of cases, but no worked figures. So this script sets his conditions, as he
# prints them, beside the curves that gosset finds.

# Note I: three ordinates, and a lower asymptote of zero. The curve is bounded if the middle one exceeds the
# geometric mean of the others.
y <- us_census_1910$thousands[c(1, 7, 13)]
q <- y[1] * (y[3] - y[2]) / (y[3] * (y[2] - y[1]))
K <- y[1] * y[2] * (1 - q) / (y[1] - y[2] * q)
fit <- logistic.fit(thousands ~ year, us_census_1910, "three-point")
rbind(note = c(K = K, A = K / y[1] - 1, r = -log(q) / 60), gosset = coef(fit))
c(note = y[2]^2 > y[1] * y[3], gosset = fit$shape == "bounded")

# Note II: four ordinates, with increments u, w and v. This is his closing table.
by.his.table <- function(y) {
  u <- y[2] - y[1]; w <- y[3] - y[2]; v <- y[4] - y[3]
  if (u * v < 0) {
    real <- max(abs(u / v), abs(v / u)) > 7 + sqrt(48) && abs(w + (u + v) / 2) < sqrt((u + v)^2 + 12 * u * v) / 2
    return(if (!real) "imaginary" else if (abs(u) > abs(v)) "pole in first interval" else "pole in third interval")
  }
  root <- sqrt((u + v)^2 + 12 * u * v) / 2
  if (u * w < 0) return(if (abs(w) > root + abs(u + v) / 2) "pole in second interval" else "imaginary")
  if (abs(w) > sqrt(u * v)) return("bounded")
  if (abs(w) <= root - abs(u + v) / 2) "imaginary" else if (abs(u) > abs(v)) "pole before" else "pole after"
}
cases <- list(c(10, 20, 45, 60), c(0, 1, 2.9, 6.9), c(0, 4, 5.9, 6.9), c(0, 20, 15, 14), c(0, 1, -4, -3), c(0, -1, -6, 14))
data.frame(y = sapply(cases, toString), note = sapply(cases, by.his.table), gosset = sapply(cases, logistic.shape))

# The two agree on random ordinates too.
set.seed(1931)
random <- replicate(2000, rnorm(4), simplify = FALSE)
table(agree = sapply(random, by.his.table) == sapply(random, logistic.shape))

# The six real curves. A pole is at log|A| / r: note II prints a stray minus sign there, and its footnote has
# N = w/u for w/v.
par(mfrow = c(2, 3))
t <- 0:3
for (y in cases) {
  fit <- suppressWarnings(logistic.fit(y ~ t, method = "four-point"))
  cat(format(fit$shape, width = 24), format(round(c(coef(fit), fit$pole), 4), width = 9, nsmall = 4), "\n")
  plot(fit, xlim = c(-3, 6), ylim = range(y) + c(-1, 1) * diff(range(y)), main = fit$shape)
}
