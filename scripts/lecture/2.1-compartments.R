# Chapter 2 and section 2.1: decay with a source, and flows between compartments.
library(deSolve)
par(mfrow = c(1, 2))

# Carbon-14 halves in 5730 years, so its rate of decay is log(2) / 5730. The notes print log(5730).
a <- log(2) / 5730
a
# The age of a sample that has 30 percent left:
-log(0.3) / a

# Cosmic rays make it at a constant speed q. Every start leads to the same balance, q / a.
q <- 1e-4
carbon <- function(t, M, parms) list(q - a * M)
years <- seq(0, 40000, 500)
runs <- sapply(c(0, 0.4, 1.2, 1.6), function(start) ode(c(M = start), years, carbon, NULL)[, "M"])
round(c(balance = q / a, runs[length(years), ]), 3)
matplot(years, runs, type = "l", lty = 1, ylab = "mass", main = "Carbon-14")
abline(h = q / a, lty = 3)

# Mercury in a fish: blood (x1) takes it from the water and exchanges it with bone (x2). The rates are illustrative.
mercury <- function(t, x, parms) with(as.list(c(x, parms)), {
  stored <- a12 * x1 - a21 * x2
  list(c(s1 - a1 * x1 - stored, stored))
})
rates <- c(s1 = 1, a1 = 0.5, a12 = 0.3, a21 = 0.1)
fish <- ode(c(x1 = 0, x2 = 0), 0:120, mercury, rates)
round(fish[c(6, 21, 121), ], 3)

# In the end the blood depends only on the exchange with the water, and the bone on the ratio of the inner rates.
limits <- with(as.list(rates), c(x1 = s1 / a1, x2 = s1 * a12 / (a1 * a21)))
limits
matplot(fish[, "time"], fish[, -1], type = "l", lty = 1, xlab = "days", ylab = "mercury", main = "Two compartments")
abline(h = limits, lty = 3)
legend("right", c("blood", "bone"), col = 1:2, lty = 1, bty = "n")
