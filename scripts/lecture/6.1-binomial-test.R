# Section 6.1: the exact binomial test. In 18 illustrative trials an animal turns left 14 times. Has it a preference?

# If it has none, the count is binomial with p = 1/2. The p-value adds up every count that is no likelier than 14.
chance <- dbinom(0:18, 18, 0.5)
extreme <- abs(0:18 - 9) >= 5
sum(chance[extreme])
barplot(chance, names.arg = 0:18, col = ifelse(extreme, "firebrick", "grey"), xlab = "left turns", main = "Without a preference")

binom.test(14, 18)

# One side is right only if the direction was fixed before the data were seen.
binom.test(14, 18, alternative = "greater")$p.value

# Counts come in steps, so a test at 5 percent really errs less often than that. Its power is modest with so few trials.
rejected <- sapply(0:18, function(k) binom.test(k, 18)$p.value <= 0.05)
sapply(c(size = 0.5, power.at.0.7 = 0.7, power.at.0.9 = 0.9), function(p) sum(dbinom(0:18, 18, p)[rejected]))
