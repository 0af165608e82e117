# Exercise 17: f is the share of the land under forest, and x the share of people who favour the forest.
par(mfrow = c(2, 2))

# a. The forest spreads where it is dense, dwindles at rate nu, and is helped by opinion, which turns at f = 1/2.
land <- function(t, state, parms) with(as.list(c(state, parms)), {
  list(c(-nu * f + a * f * (1 - f) * abs(f)^b + h * f * x, x * (1 - x) * (1 - 2 * f)))
})
lower <- c(f = 0, x = 0); upper <- c(f = 1, x = 1)
explore <- function(h, b) {
  rates <- c(nu = 0.3, a = 0.5, b = b, h = h)
  print(phase.plot(land, rates, lower, upper, from = c(0.6, 0.3), duration = 300, main = paste("h =", h, "and b =", b)), digits = 4)
  late <- ode(c(f = 0.6, x = 0.3), c(0, seq(250, 300, 0.25)), land, rates)[-1, "f"]
  cat("forest from time 250 to 300:", round(range(late), 2), "\n\n")
}

# b. Left alone the forest dies out, since a (1 - f) f^b never reaches nu. Everyone ends up in favour of it, in vain.
explore(h = 0, b = 0.8)

# c. When opinion acts, the forest settles at one half, through damped oscillations.
explore(h = 0.8, b = 0.8)

# d. If the forest needs to be denser to spread, that equilibrium repels, and the cover swings for ever.
explore(h = 0.8, b = 1.2)

# e. At f = 1/2 the trace of the Jacobian is proportional to b - 1, so the change is a Hopf bifurcation at b = 1.
diagram <- bifurcation(land, c(nu = 0.3, a = 0.5, b = 1, h = 0.8), list(b = c(0.6, 0.9, 1.4)), c(f = 0.1, x = 0.01), c(f = 0.9, x = 0.99))
diagram$points
plot(diagram, "x", main = "Varying b")
