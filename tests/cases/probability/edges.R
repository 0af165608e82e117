# Distributions at the edges of their domains, with missing values, and with attributes.
x <- c(-Inf, -1, 0, 0.5, 1, 2, Inf, NA, NaN); p <- c(-0.1, 0, 0.3, 0.5, 1, 1.1, NA)
families <- list(norm = list(), norm = list(1, 0), t = list(3), t = list(Inf), t = list(4, 1), chisq = list(1), chisq = list(2), chisq = list(0), chisq = list(3, 2),
  f = list(2, 5), f = list(1, Inf), unif = list(0, 2), exp = list(2), gamma = list(0.5), gamma = list(1, 2), beta = list(1, 3), beta = list(0.5, 2), beta = list(2, 2, 1), lnorm = list(), logis = list(),
  weibull = list(1), weibull = list(0.5), cauchy = list(), binom = list(2, 0.3), binom = list(2, 0), binom = list(2, 1), binom = list(0, 0.5), pois = list(0), pois = list(2), geom = list(0.3), geom = list(1),
  nbinom = list(2, 0.4), nbinom = list(2, mu = 3), hyper = list(3, 2, 3), wilcox = list(2, 3))
for (i in seq_along(families)) {
  name <- names(families)[i]; at <- function(kind, x, ...) do.call(paste0(kind, name), c(list(x), families[[i]], list(...)))
  cat(name, unlist(families[[i]]), "d", at("d", x), "\n"); cat(name, "p", at("p", x), "\n"); cat(name, "q", at("q", p), "|", at("q", p, lower.tail = FALSE), "\n")
}
pnorm(c(a = 1, b = 2)); dbinom(matrix(0:3, 2), 3, 0.5); qt(0.9, c(x = 1, y = 2)); pnorm(numeric(0)); pnorm(1, NA); dpois(table(c(1, 1, 2)), 1); pt(TRUE, 2)
qbinom(pbinom(0:20, 20, 0.3), 20, 0.3); qpois(ppois(0:15, 4, FALSE), 4, FALSE); qhyper(phyper(0:5, 5, 7, 6), 5, 7, 6); qgeom(pgeom(0:9, 0.2), 0.2); qbinom(0.5, c(1, 3, 5, 101), 0.5)
factorial(c(0, 5, 20, 170, 171, 0.5, -1)); print(factorial(20:25), digits = 16); gamma(c(-1.5, 0, 1e-3)); lgamma(c(0, -2.5, 1e10)); digamma(c(-0.5, 0, 1e-3, 50)); trigamma(c(-0.5, 0, 1, 50))
choose(c(50, 52, 4, -2, 0.5, 1000, 5), c(25, 5, 7, 3, 4, 500, -1)); lchoose(c(5, 5, 0.5, -3), c(2, 7, 4, 2)); beta(c(1, 0.5, 100), c(2, 0.5, 200)); lbeta(1e8, c(0.5, 20)); choose(c(a = 4), 2)
ptukey(c(0, 1, 3.5, 8, Inf), 4, 12); qtukey(c(0, 0.5, 0.9, 0.99, 1), 5, 20); pbirthday(50, coincident = 3); qbirthday(0.9, coincident = 3)
for (df in c(2, 5, 27, 200, 1000, 30000)) cat(format(c(qtukey(0.95, c(2, 3, 6, 12), df), ptukey(c(2, 5), 4, df)), digits = 10), "\n")
pnorm(1, sd = -1); pbinom(1, 2.5, 0.5); df(0:2, 3, 8, 2); qf(0.3, 3, 8, 2); psignrank(0:6, 3); dsignrank(0:6, 3); qsignrank(0.3, 9); pbinom(0:8, 8, 0.5)
