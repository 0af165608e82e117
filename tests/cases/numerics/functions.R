# Roots, extremes, integrals and interpolation.
uniroot(function(x) x^3 - x - 1, c(1, 2)); unlist(uniroot(function(x, a) exp(x) - a, lower = 0, upper = 1, a = 20, extendInt = "upX")); uniroot(cos, c(3, 0), tol = 1e-9)$root
unlist(uniroot(function(x) 5 - x^2, c(0, 1), extendInt = "yes"))
optimize(function(x) (x - 1/3)^2 + sin(5 * x), c(0, 2)); optimise(function(l, x) sum(dpois(x, l, log = TRUE)), c(0, 20), x = c(3, 5, 9), maximum = TRUE); unlist(optimize(function(x) x, c(2, 3)))
integrate(dnorm, -1.96, 1.96); integrate(dnorm, -Inf, Inf); integrate(dnorm, -Inf, 1); integrate(function(x) 1 / ((x + 1) * sqrt(x)), 0, Inf); integrate(function(x) x^2, 0, 3); integrate(log, 0, 1)
integrate(function(x) 1 / sqrt(x), 0, 1); integrate(function(x) x * dexp(x, 0.2), 0, Inf); integrate(dgamma, 0, 5, shape = 1.5); integrate(function(x) abs(x - 0.3), 0, 1); integrate(dunif, -1, 2.3); integrate(sin, pi, 0)
integrate(dcauchy, 1, Inf); integrate(function(x) x^2 * dt(x, 5), -Inf, Inf); integrate(dchisq, 0, 3, df = 1); integrate(function(x) sin(1 / x), 0.01, 1)$subdivisions; integrate(dnorm, 90, 130, mean = 100, sd = 15); integrate(dbeta, 0, 1, 0.5, 0.5); integrate(dnorm, 0, 2000)
integrate(function(x) 1 / x, 0, 1, stop.on.error = FALSE); integrate(function(x) x, 0, Inf, stop.on.error = FALSE); integrate(function(x) 1 / x, 1, Inf, stop.on.error = FALSE); integrate(sqrt, 0, 1)$call
banana <- function(p) 100 * (p[2] - p[1]^2)^2 + (1 - p[1])^2; slope <- function(p) c(-400 * p[1] * (p[2] - p[1]^2) - 2 * (1 - p[1]), 200 * (p[2] - p[1]^2))
brief <- function(fit) cat(signif(fit$par, 6), signif(fit$value, 4), fit$counts, fit$convergence, fit$message, "\n")
optim(c(-1, 2), banana); brief(optim(c(-1, 2), banana, method = "BFGS")); brief(optim(c(-1, 2), banana, slope, method = "L-BFGS-B")); brief(optim(c(-1, 2), banana, method = "L-BFGS-B", lower = -2, upper = c(0.5, 3))); brief(optim(c(-1, 2), banana, control = list(maxit = 20)))
misfit <- function(p, x) -sum(dnorm(x, p[1], p[2], log = TRUE))
fit <- optim(c(mu = 30, sd = 10), misfit, x = precip, hessian = TRUE); fit$par; round(fit$hessian, 6); brief(optim(c(30, 10), misfit, x = precip, method = "BFGS")); brief(optim(c(1, 1), misfit, x = precip, method = "L-BFGS-B", lower = c(-Inf, 0.01)))
brief(optim(c(0, 0, 0), function(b) sum(dbinom(mtcars$am, 1, plogis(b[1] + b[2] * mtcars$wt + b[3] * mtcars$drat), log = TRUE)), control = list(fnscale = -1, parscale = c(10, 1, 1)), method = "BFGS"))
brief(optim(c(1, 1, 1), function(b) sum((cars$dist - b[1] - b[2] * cars$speed^b[3])^2))); brief(optim(0.5, function(p) -dbinom(3, 10, p, log = TRUE), method = "Brent", lower = 0, upper = 1)); brief(optim(0.5, function(p) -dbinom(3, 10, p, log = TRUE), lower = 0.01, upper = 0.99)); brief(optim(2, function(p) (p - 5)^2))
for (fit in list(nlm(banana, c(-1, 2)), nlm(misfit, c(30, 10), x = precip, hessian = TRUE), nlm(function(x) (x - 2)^2, 10), nlm(function(b) sum((cars$dist - b[1] - b[2] * cars$speed)^2), c(0, 0)), nlm(function(l) -sum(dexp(rivers, l, log = TRUE)), 0.01))) cat(signif(fit$estimate, 7), round(fit$minimum, 6), fit$code, fit$iterations, round(c(fit$hessian, 0), 4), "\n")
x <- c(1, 2, 4, 7, 8); y <- c(2, 5, 3, 9, 10); at <- c(0, 1, 1.5, 5, 8, 9, NA)
approx(x, y, n = 4); approx(x, y, at, rule = 2:1)$y; approx(x, y, at, "constant", f = 0.5, yleft = -1)$y; approx(c(1, 1, 2), 1:3, 1.5, ties = max)$y; approx(y, n = 3)$y; approxfun(cbind(x, y))(at)
for (method in c("fmm", "natural", "periodic", "monoH.FC")) { f <- splinefun(x, y, method); for (d in 0:2) cat(method, round(f(c(0, 1.5, 5, 7.5, 9), d), 7), "\n") }
spline(1:3, c(1, 5, 2)); spline(1:2, 3:4, xout = 3)$y
filter(y, c(1, 2, 3)); filter(y, rep(1/2, 2), sides = 1); c(filter(y, 1:4, circular = TRUE)); c(filter(y, c(0.5, 0.1), "recursive", init = 1:2)); filter(y, 1:2)[2:3]
f <- Vectorize(function(a, b = 2, ...) sum(a, b, ...)); f(1:3); f(b = 1:2, 5, 10); outer(1:2, 1:3, Vectorize(function(i, j) max(i, j))); integrate(Vectorize(function(x) 1), 0, 2); sapply(1:2, f); Vectorize(function(c, n) rep(c, n))(c("a", "b"), 1:2)
