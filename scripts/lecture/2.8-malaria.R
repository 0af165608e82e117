# Section 2.8 and the opening of chapter 3: Ross's model of malaria, and its threshold.
# u and z are the infected shares of people and of mosquitoes; R is mosquitoes per person. The rates are illustrative.
par(mfrow = c(1, 2))
ross <- function(t, state, parms) with(as.list(c(state, parms)), {
  list(c(a * p * R * z * (1 - u) - b * u, a * q * (1 - z) * u - beta * z))
})
rates <- c(a = 0.3, p = 0.5, q = 0.4, b = 0.05, beta = 0.1, R = 1)
lower <- c(u = 0, z = 0); upper <- c(u = 1, z = 1)

# With r > 1 the disease is endemic. Chapter 3 prints a p R / beta in z; it is a p R / b, as in section 2.8.
with(as.list(rates), {
  r <- a^2 * p * q * R / (b * beta)
  c(r = r, u = (r - 1) / (r + a * q / beta), z = (r - 1) / (r + a * p * R / b))
})
print(phase.plot(ross, rates, lower, upper, from = list(c(0.02, 0), c(1, 0.1), c(0.1, 1))))

# There is no need to kill every mosquito: below the R at which r = 1, only health is stable.
equilibria(ross, replace(rates, "R", 0.2), lower, upper)
diagram <- bifurcation(ross, rates, vary = list(R = seq(0, 1, 0.25)), lower, upper)
diagram$points
with(as.list(rates), b * beta / (a^2 * p * q))
plot(diagram)
