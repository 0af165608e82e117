# The exercises of chapter 2. The notes leave the rates open, so those here are illustrative.
par(mfrow = c(1, 2))

# 15. A constant speed a from F0 at t0 gives F0 + a (t - t0). Here a = 2, F0 = 5 and t0 = 1.
ode(c(F = 5), 1:4, function(t, y, a) list(a), 2)

# 16. The Okefenokee swamp: upland A, its bedrock R, the swamp's surface P, and the sand S under it.
# Water moves at rates proportional to what a compartment holds. Rain feeds A and P, and both lose water to the outside.
swamp <- function(t, water, parms) with(as.list(water), list(c(
  10 + 0.05 * R - (0.3 + 0.2 + 0.5) * A,
  0.3 * A - (0.05 + 0.1 + 0.05) * R,
  8 + 0.2 * A + 0.1 * R + 0.1 * S - (0.1 + 0.6) * P,
  0.05 * R + 0.1 * P - 0.1 * S
)))
empty <- c(A = 0, R = 0, P = 0, S = 0)
balance <- equilibria(swamp, NULL, empty, empty + 100)
print(balance, digits = 5)
# At the balance, as much leaves as the 18 that fall.
0.5 * balance$A + 0.6 * balance$P
filling <- ode(empty, 0:80, swamp, NULL)
matplot(filling[, 1], filling[, -1], type = "l", lty = 1, xlab = "time", ylab = "water", main = "The swamp fills")
legend("bottomright", names(empty), col = 1:4, lty = 1, bty = "n")

# Section 2.4. Of the two equilibria of the compound, the smaller is stable and the larger is impossible.
compound <- function(t, z, p) with(p, list(alpha * (x - z) * (y - z) - beta * z))
equilibria(compound, list(alpha = 2, beta = 0.5, x = 1, y = 0.6), c(XY = 0), c(XY = 3))

# The closing exercise: biomass passes from nutrients N through plants P, herbivores H and carnivores C to decomposers D.
# Eating is an encounter, so a product; dying and decomposing have constant rates. The total cannot change.
web <- function(t, mass, parms) with(as.list(mass), {
  uptake <- 0.02 * N * P; grazing <- 0.02 * P * H; hunting <- 0.02 * H * C
  deaths <- c(0.2 * P, 0.2 * H, 0.2 * C)
  list(c(0.5 * D - uptake, uptake - grazing - deaths[1], grazing - hunting - deaths[2], hunting - deaths[3], sum(deaths) - 0.5 * D),
       total = sum(mass))
})
levels <- ode(c(N = 80, P = 10, H = 5, C = 2, D = 3), 0:300, web, NULL)
round(levels[c(1, 301), ], 1)
matplot(levels[, 1], levels[, 2:6], type = "l", lty = 1, xlab = "time", ylab = "biomass", main = "Trophic levels")
legend("topright", colnames(levels)[2:6], col = 1:5, lty = 1, bty = "n")
