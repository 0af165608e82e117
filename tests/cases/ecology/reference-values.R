# The diversity functions against reference values that were computed independently, in R.
# Each check stops the script unless the value is within one unit in the last of `digits` digits of the reference.
agrees <- function(label, value, reference, digits = 6) {
  unit <- 10^(floor(log10(ifelse(reference == 0, 1, abs(reference)))) - digits + 1)
  if (length(value) != length(reference) || !isTRUE(all(abs(value - reference) <= unit))) stop(label, ": ", toString(value))
  cat(label, "\n")
}
plants <- read.csv("datasets/territori.csv", row.names = 1)
agrees("profile", diversity.profile(plants, 0:2)["A", ], c(1.029653, 0.62, 0.42), 7)
agrees("Hill numbers", hill(plants, c(0, 1, 2, Inf))["A", ], c(3, 2.800094, 2.631579, 2), 7)
agrees("table", unlist(diversity.table(plants)["A", ]), c(3, 0.38, 0.62, 2.631579, 1.029653, 0.937231))
entropy <- -sum(c(0.4, 0.6) * log(c(0.4, 0.6)))
agrees("an absent species, and orders near the limits", c(diversity.profile(plants, c(0, 1e-13))["D", ], hill(plants, c(1 - 1e-13, 1e9))["D", ]), c(entropy, entropy, exp(entropy), 1 / 0.6), 9)
agrees("counts and tables", c(hill(c(20, 30, 50), 2), hill(table(rep(1:3, c(2, 3, 5))), 2)), rep(1 / 0.38, 2), 12)
stopifnot(is.na(hill(rbind(1:2, 0))[2, ]), is.na(diversity.table(c(0, 0))), is.na(diversity.profile(c(1, NA), 1)))
