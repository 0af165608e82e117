a <- matrix(c(4, 1, 2, 1, 3, 0, 2, 0, 5), 3, dimnames = list(NULL, c("x", "y", "z")))
solve(a); solve(a, 1:3); det(a); chol(a); chol2inv(chol(a)); abs(eigen(a)$vectors); crossprod(a[, 1:2], a); norm(a, "2")
b <- matrix(c(2, 0.5, 0, 1, 0, 0.4, 3, 1, 6), 3); e <- eigen(b); e$values; abs(e$vectors)
s <- svd(a[, 1:2]); s$d; abs(s$u); d <- qr(a); d; qr.R(d); qr.Q(d); qr.solve(a, 3:1)
tryCatch(solve(matrix(c(1, 2, 2, 4), 2)), error = conditionMessage); tryCatch(a %*% 1:2, error = conditionMessage)
D(quote(sin(x)^2 * exp(-a * x) / sqrt(x)), "x"); D(quote(a^x + pnorm(x) + tan(2 * x) + atan(x) + x^-1 - cos(x)), "x")
deriv(~ a * exp(b * x) + exp(b * x), c("a", "b")); deriv(~ x^2 * y, c("x", "y"), hessian = TRUE)
for (method in c("single", "complete", "average", "ward.D", "ward.D2", "mcquitty", "median", "centroid")) {
  tree <- hclust(dist(USArrests[1:12, ]), method); print(c(tree$merge)); print(tree$height); print(tree$order); print(unname(cutree(tree, 4)))
}
for (method in c("maximum", "manhattan", "canberra", "binary", "minkowski")) print(c(dist(airquality[3:6, ], method, p = 3)))
for (seed in 1:12) { set.seed(seed); k <- kmeans(iris[1:4], 2 + seed %% 4, algorithm = if (seed > 10) "Lloyd" else "Hartigan-Wong", iter.max = 50); print(c(k$size, k$iter, k$tot.withinss)) }
wide <- prcomp(t(USArrests[1:6, ])); round(wide$sdev, 6); round(abs(wide$x), 6)
set.seed(1); n <- 25000; big <- data.frame(x = rnorm(n), g = gl(3, 1, n)); big$y <- big$x + rnorm(n); big$twice <- 2 * big$x
fit <- lm(y ~ x + twice + g, big); summary(fit)$coefficients; anova(fit); head(hatvalues(fit), 2); qr(fit)$rank
summary(glm(y > 0 ~ x + g, binomial, big)); prcomp(big[c("x", "y")])$sdev
fit <- nls(rate ~ Vm * conc / (K + conc), Puromycin, start = c(Vm = 200, K = 0.05), weights = 1 / rate); signif(confint(fit), 4)
signif(coef(nls(rate ~ Vm * conc / (K + conc), Puromycin, start = c(Vm = 200, K = 0.08), algorithm = "port", lower = c(0, 0.07))), 5)
signif(coef(nls(rate ~ b[1] * conc / (b[2] + conc), Puromycin, start = list(b = c(200, 0.1)))), 4)
