# Section 2.6: the SIR model of a quick epidemic, and how many it reaches.
library(deSolve)
par(mfrow = c(1, 2))

sir <- function(t, y, parms) with(as.list(c(y, parms)), {
  list(c(-a * S * I, a * S * I - b * I, b * I))
})
rates <- c(a = 2e-4, b = 0.1)
course <- as.data.frame(ode(c(S = 999, I = 1, R = 0), 0:250, sir, rates))
matplot(course$time, course[-1], type = "l", lty = 1, xlab = "days", ylab = "people", main = "An epidemic with R = 2")
legend("right", c("susceptible", "infected", "removed"), col = 1:3, lty = 1, bty = "n")

# The infected peak when the susceptible fall to b / a = 500.
round(course[which.max(course$I), ], 1)

# log S + (a / b) R never changes.
round(range(log(course$S) + 2e-3 * course$R), 4)

# So the share r that falls ill solves log(1 - r) = -R r. There is a positive solution only if R > 1.
final.size <- function(R) {
  if (R <= 1) return(0)
  uniroot(function(r) log(1 - r) + R * r, c(1e-6, 1 - 1e-12), tol = 1e-12)$root
}
round(sapply(c(0.9, 1.01, 1.1, 2), final.size), 6)
round(tail(course$R, 1) / 1000, 3)
plot(Vectorize(final.size), 0, 4, xlab = "R", ylab = "share that falls ill", main = "Final size")

# Herd immunity: vaccinating a share v multiplies R by 1 - v, and protects the others too.
v <- c(0, 0.2, 0.4, 0.5)
data.frame(vaccinated = v, risk.if.not = round(sapply(2 * (1 - v), final.size), 3))
