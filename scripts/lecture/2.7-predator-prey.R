# Section 2.7: the cycles of Lotka and Volterra. x counts predators and y prey; the rates are illustrative.
par(mfrow = c(1, 2))
hunt <- function(t, state, parms) with(as.list(c(state, parms)), {
  list(c((a * y - b) * x, (beta - alpha * x) * y))
})
rates <- c(a = 0.1, b = 1, alpha = 0.5, beta = 2)
box <- list(lower = c(x = 0, y = 0), upper = c(x = 12, y = 35))

# The origin is a saddle. The other equilibrium, (beta / alpha, b / a), neither attracts nor repels: orbits circle it.
print(phase.plot(hunt, rates, box$lower, box$upper, from = cbind(x = 4, y = c(14, 20, 28))))

cycles <- ode(c(x = 4, y = 20), seq(0, 15, 0.05), hunt, rates)
matplot(cycles[, 1], cycles[, -1], type = "l", lty = 1, xlab = "time", ylab = "number")
abline(h = c(4, 10), col = 1:2, lty = 3)
legend("topright", c("predators", "prey"), col = 1:2, lty = 1, bg = "white")

# Over one period, the means are exactly the values of the equilibrium.
follow <- function(times) ode(c(x = 4, y = 20), times, hunt, rates, rtol = 1e-10, atol = 1e-10)
period <- uniroot(function(t) follow(c(0, t))[2, "x"] - 4, c(4, 5.2), tol = 1e-9)$root
round(period, 4)
round(colMeans(follow(seq(0, period, length.out = 401))[-1, -1]), 5)

# Feeding the prey (a larger beta) helps only the predators; harming the predators (a larger b) helps only the prey.
equilibria(hunt, replace(rates, "beta", 3), box$lower, box$upper)[2, ]
equilibria(hunt, replace(rates, "b", 1.5), box$lower, box$upper)[2, ]
