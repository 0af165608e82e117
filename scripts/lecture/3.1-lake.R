# Sections 3.1 and 3.2: a lake that tips into eutrophy, and does not tip back.
# Nutrient n flows in at speed l, settles at rate alpha, and returns from the bottom once there is much of it.
par(mfrow = c(2, 2))
lake <- function(t, n, parms) with(as.list(parms), list(l - alpha * n + r * n^2 / (1 + n^2)))
rates <- c(l = 0, alpha = 2, r = 4.2)
lower <- c(n = 0); upper <- c(n = 2.5)

# Without any inflow there are two stable states, clear and turbid, with a threshold between them.
print(phase.plot(lake, rates, lower, upper, main = "No inflow"))

# As the inflow grows, the clear state meets the threshold and both vanish: a fold.
# The turbid state would vanish only at a negative inflow.
diagram <- bifurcation(lake, rates, vary = list(l = seq(-0.2, 0.4, 0.1)), c(n = -0.5), upper)
diagram$points
plot(diagram, main = "Varying the inflow")

# Hysteresis: raise the inflow step by step, then lower it again. Each step starts where the last one ended.
inflow <- c(0, 0.1, 0.2, 0.3, 0.2, 0.1, 0)
settle <- function(n, l) ode(c(n = n), c(0, 200), lake, replace(rates, "l", l))[[2, "n"]]
nutrient <- Reduce(settle, inflow, 0, accumulate = TRUE)[-1]
data.frame(inflow, nutrient = round(nutrient, 3))
plot(inflow, nutrient, type = "b", main = "Up and down again")

# The way back is to lower r, by dredging, until the turbid state meets its own fold.
bifurcation(lake, replace(rates, "l", 0.1), vary = list(r = seq(3.2, 4.3, length.out = 3)), lower, upper)$points

# The same as a landscape: the state rolls down a potential, whose left valley fills in as the inflow grows.
n <- seq(0, 2.2, 0.02)
potential <- function(l) -l * n + n^2 - 4.2 * (n - atan(n))
matplot(n, sapply(c(0, 0.15, 0.3), potential), type = "l", lty = 1, ylab = "potential", main = "Inflow 0, 0.15 and 0.3")
