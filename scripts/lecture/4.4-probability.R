# Sections 4.4 to 4.8: events, random variables, the law of large numbers and the central limit theorem.
set.seed(1)
par(mfrow = c(2, 2))

# 4.4 Relative frequencies settle on the probability.
heads <- cumsum(sample(0:1, 10000, replace = TRUE)) / 1:10000
heads[c(10, 100, 1000, 10000)]
plot(heads, type = "l", log = "x", xlab = "tosses", ylab = "share of heads", main = "Large numbers")
abline(h = 0.5, lty = 3)

# 4.5 Independent trials multiply, and choose() counts the orders in which the successes can come.
p <- 0.4
c(choose(10, 4) * p^4 * (1 - p)^6, dbinom(4, 10, p))
barplot(dbinom(0:10, 10, p), names.arg = 0:10, xlab = "successes", main = "Ten trials")

# 4.6 Bayes's formula: a good test for a rare disease still gives mostly false alarms.
prevalence <- 0.01; sensitivity <- 0.95; specificity <- 0.9
sensitivity * prevalence / (sensitivity * prevalence + (1 - specificity) * (1 - prevalence))

# 4.7 The successes in N trials have expected value N p and variance N p (1 - p).
k <- 0:10; weights <- dbinom(k, 10, p)
c(expected = sum(k * weights), variance = sum((k - 10 * p)^2 * weights))

# 4.8 The error of the count grows as the root of N, and that of the share falls as one over it.
N <- c(100, 10000, 1000000)
error <- sapply(N, function(n) sd(rbinom(2000, n, p)))
data.frame(N, count = signif(error, 3), share = signif(error / N, 3), scaled = round(error / sqrt(N), 3))
sqrt(p * (1 - p))

# Whatever the variable, a mean of many is nearly normal. These waiting times are far from it, with mean and deviation 1.
hist(rexp(5000), freq = FALSE, xlab = "", main = "One waiting time")
means <- replicate(5000, mean(rexp(50)))
hist(means, freq = FALSE, breaks = 30, xlab = "", main = "The mean of 50")
curve(dnorm(x, 1, 1 / sqrt(50)), add = TRUE)
rbind(simulated = sapply(1:3, function(z) mean(abs(means - 1) < z / sqrt(50))), normal = pnorm(1:3) - pnorm(-(1:3)))

# Dividing by N - 1 makes the sample variance right on average.
variances <- replicate(5000, var(rnorm(4)))
round(c(by.3 = mean(variances), by.4 = mean(variances) * 3 / 4), 2)
