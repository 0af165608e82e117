# Chapter 5: how diverse four territories are, from the shares of three varieties of plant.
par(mfrow = c(1, 2))
plants <- data.frame(territori[-1], row.names = territori$territorio)
plants

# Simpson's index is the chance that two plants are alike, and the Gini-Simpson index the chance that they differ.
# Beware: vegan's diversity(x, "simpson") is the second.
round(diversity.table(plants), 4)

# The profile (1 - sum(p^(q + 1))) / q joins them: Shannon's entropy at q = 0, and Gini-Simpson at q = 1.
round(diversity.profile(plants, q = 0:2), 4)
plot(diversity.profile(plants, q = seq(-1, 3, 0.1)))

# Hill numbers say the same as a number of equally common species. The notes' D_q is the one of order q + 1.
# D_0 is exp(Delta_0); the notes print exp(-Delta_0).
round(hill(plants), 4)
round(exp(diversity(plants)), 4)

# The curves of C and D cross: C has more varieties, but D's are more even, so neither is simply the more diverse.
plot(hill(plants, order = seq(0, 6, 0.1)))
round(uniroot(function(order) diff(c(hill(plants[c("C", "D"), ], order))), c(1, 3))$root, 2)
