# Distributions fitted by maximum likelihood, and correlated normal samples.
library(MASS); set.seed(4); x <- rgamma(80, 3, 0.5); counts <- rnbinom(100, 2, mu = 5)
for (family in c("normal", "lognormal", "exponential", "gamma", "weibull", "logistic", "cauchy")) print(fitdistr(x, family), digits = 6)
for (family in c("Poisson", "geometric", "negative binomial")) print(fitdistr(counts, family), digits = 6)
print(fitdistr(x, "t", df = 5), digits = 5); print(fitdistr(x / 30, "beta", list(shape1 = 2, shape2 = 5)), digits = 5); print(fitdistr(x, dgamma, list(shape = 1, rate = 0.1), lower = 0.01), digits = 5)
fit <- fitdistr(x, "gamma"); fit$loglik; coef(fit); logLik(fit); AIC(fit)
mvrnorm(2, c(1, 2), matrix(c(1, 0.5, 0.5, 1), 2)); mvrnorm(1, c(a = 0, b = 0, c = 0), cov(trees)); mvrnorm(2, c(0, 0), diag(2)); round(cov(mvrnorm(10, c(0, 0), matrix(c(4, -1, -1, 2), 2), empirical = TRUE)), 8)
