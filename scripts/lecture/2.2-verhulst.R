# Sections 2.2 and 2.3: growth that slows as it nears a carrying capacity, and the logistic function.
par(mfrow = c(2, 2))
verhulst <- function(t, N, parms) with(as.list(parms), list(beta * N * (1 - N / K)))
rates <- c(beta = 1.1, K = 130)

# The sign of the speed tells the whole story: 0 repels and K attracts.
print(phase.plot(verhulst, rates, lower = c(N = 0), upper = c(N = 160), main = "Speed against size"))

# The numerical solution agrees with the formula.
exact <- function(t, N0) 130 * N0 / (N0 + (130 - N0) * exp(-1.1 * t))
days <- 0:6
round(cbind(ode(c(N = 2), days, verhulst, rates), exact = exact(days, 2)), 2)
times <- seq(0, 10, 0.1)
matplot(times, sapply(c(2, 20, 70, 130, 160), exact, t = times), type = "l", lty = 1, ylab = "N", main = "Solutions")

# As its steepness grows, the logistic function becomes a threshold.
x <- seq(-5, 5, 0.05)
matplot(x, sapply(1:5, function(beta) plogis(beta * x)), type = "l", lty = 1, ylab = "f(x)", main = "Steepness 1 to 5")
round(plogis(0.5 * c(1, 5, 25)), 4)

# Gause's paramecia follow the law well.
fit <- logistic.fit(caudatum_one ~ day, gause)
fit
plot(fit, main = "Paramecium caudatum")
