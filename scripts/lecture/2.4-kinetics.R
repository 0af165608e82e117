# Sections 2.4 and 2.5: reactions by mass action, and enzymes. The rates are illustrative.
library(deSolve)
par(mfrow = c(1, 3))

# X and Y meet at a speed proportional to both, and the compound falls apart at a constant rate.
alpha <- 2; beta <- 0.5
binding <- function(t, y, parms) {
  net <- alpha * y[["X"]] * y[["Y"]] - beta * y[["XY"]]
  list(c(-net, -net, net))
}
flask <- ode(c(X = 1, Y = 0.6, XY = 0), seq(0, 8, 0.05), binding, NULL)
matplot(flask[, 1], flask[, -1], type = "l", lty = 1, xlab = "time", ylab = "concentration", main = "Mass action")
legend("topright", colnames(flask)[-1], col = 1:3, lty = 1, bty = "n")

# The balance solves alpha (1 - z) (0.6 - z) = beta z. The larger root would need more X than there is.
middle <- (1.6 + beta / alpha) / 2
round(middle + c(-1, 1) * sqrt(middle^2 - 0.6), 4)
round(flask[nrow(flask), ], 4)

# An enzyme E binds its substrate S, and then lets go of either S or the product P.
alpha <- 100; beta <- 20; gamma <- 5; e <- 0.01
enzyme <- function(t, y, parms) with(as.list(y), {
  bound <- alpha * S * E - beta * SE
  list(c(-bound, gamma * SE - bound, bound - gamma * SE, gamma * SE))
})
times <- 0:50
full <- ode(c(S = 1, E = e, SE = 0, P = 0), times, enzyme, NULL)

# The complex settles at once, which leaves the law of Michaelis and Menten.
# The notes print alpha e [S] in its denominator; it is alpha [S].
speed <- function(S) alpha * gamma * e * S / (beta + gamma + alpha * S)
short <- ode(c(S = 1, P = 0), times, function(t, y, parms) list(c(-1, 1) * speed(y[1])), NULL)
round(cbind(time = times, full = full[, "P"], short = short[, "P"])[c(6, 11, 21, 41), ], 3)
plot(times, full[, "P"], xlab = "time", ylab = "product", main = "Full model (points) and short one")
lines(times, short[, "P"])

# The speed is half its ceiling at S = (beta + gamma) / alpha.
speed((beta + gamma) / alpha) / (gamma * e)
curve(speed, 0, 3, xlab = "substrate", ylab = "speed", ylim = c(0, gamma * e), main = "Saturation")
abline(h = gamma * e, lty = 3)
