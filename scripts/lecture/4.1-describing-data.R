# Sections 4.1 to 4.3: summaries of one variable, and the line through two.
par(mfrow = c(1, 3))
x <- trees$Girth; y <- trees$Volume

# 4.1 Quantiles read the cumulative frequencies backwards.
quantile(y)
ecdf(y)(median(y))
plot(ecdf(y), main = "Cumulative frequency", xlab = "volume")

# 4.2 The mean is the number nearest to the data in squared distance, and that least distance is the variance.
# The notes divide by N, where var() divides by N - 1.
spread <- function(v) mean((v - mean(v))^2)
distance <- function(centre) mean((y - centre)^2)
unlist(optimize(distance, range(y)))
c(mean = mean(y), variance = spread(y), shortcut = mean(y^2) - mean(y)^2)
plot(Vectorize(distance), 10, 50, xlab = "centre", ylab = "mean squared distance", main = "Least at the mean")

# 4.3 The line of least squares passes through the two means, with slope rho times the ratio of the deviations.
rho <- cor(x, y)
slope <- rho * sd(y) / sd(x)
c(intercept = mean(y) - slope * mean(x), slope = slope)
fit <- lm(y ~ x)
coef(fit)
plot(x, y, xlab = "girth", ylab = "volume", main = "Cherry trees")
abline(fit)
points(mean(x), mean(y), pch = 19)

# The variance of y splits into the share rho^2 that the line explains, and that of the residuals.
c(explained = rho^2, residual = spread(residuals(fit)) / spread(y))
