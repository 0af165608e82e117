# Section 6.2: the z-test and the t-test.
# Fish in a pond are 12.5 cm long on average, with a standard deviation of 1.2 cm.
# (The notes' first paragraph says 14 cm; their commands use 12.5.)

# Is one fish of 14 cm from another pond unusual? The p-value is the weight of both tails.
2 * pnorm(14, mean = 12.5, sd = 1.2, lower.tail = FALSE)

# Six fish with that mean are: the mean of n values varies sqrt(n) times less.
2 * pnorm(14, mean = 12.5, sd = 1.2 / sqrt(6), lower.tail = FALSE)

# The 95% confidence interval: every true mean that this test would not reject.
14 + c(-1, 1) * qnorm(0.975) * 1.2 / sqrt(6)

# With the standard deviation estimated from the sample, the statistic follows Student's t.
y <- c(15.79, 12.72, 15.84, 12.28, 12.94, 14.42)
statistic <- (mean(y) - 12.5) / (sd(y) / sqrt(6))
statistic
2 * pt(statistic, df = 5, lower.tail = FALSE)

# The notes print that p-value under the rounded statistic, which gives this one. Both are above
# 0.05, so the null hypothesis stands, although the notes reject it.
2 * pt(2.32, df = 5, lower.tail = FALSE)
t.test(y, m = 12.5)

# The test takes the population to be normal: the points should lie near a line.
qqnorm(y)
qqline(y)
shapiro.test(y)

# Welch's test of two means. The notes do not give their samples, so these are simulated
# stand-ins with the same means. The same difference is significant only in the larger sample.
set.seed(1)
sample_with_mean <- function(n, centre) centre + as.vector(scale(rnorm(n)))
for (n in c(20, 100)) {
  X <- sample_with_mean(n, 0.009658318)
  Y <- sample_with_mean(n, 0.328175561)
  print(t.test(X, Y))
}
