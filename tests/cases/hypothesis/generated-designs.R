# Every test on generated data: sizes, ties, missing values, alternatives and levels vary.
show <- function(test) {
  name <- deparse(substitute(test)[[1]])
  result <- tryCatch(suppressWarnings(test), error = function(e) NULL)
  if (is.null(result)) return(cat(i, name, "error\n"))
  numbers <- unlist(result[c("statistic", "parameter", "p.value", "conf.int", "estimate")])
  cat(i, name, result$method, sprintf("%.7g", round(numbers, 12) + 0), attr(result$conf.int, "conf.level"), "\n")
}
for (i in 1:24) {
  set.seed(i)
  m <- sample(c(2:12, 20, 49, 60, 130), 1); n <- sample(c(2:12, 25, 55), 1); digits <- sample(c(0, 1, 6, 6), 1)
  draw <- function(n, mean = 0) round(rnorm(n, mean, 2), digits)
  x <- draw(m, 1); y <- draw(n); z <- round(x / 2 + draw(m), digits)
  if (i %% 5 == 0 && m > 4) x[2] <- NA
  side <- sample(c("two.sided", "less", "greater"), 1); level <- sample(c(0.8, 0.95, 0.99), 1); flag <- i %% 2 == 0; mu <- sample(c(0, 0, 1), 1)
  show(t.test(x, y, side, mu, var.equal = flag, conf.level = level)); show(t.test(x, z, side, paired = TRUE)); show(var.test(x, y, 2, side, level))
  show(wilcox.test(x, y, side, mu, correct = flag, conf.int = TRUE, conf.level = level))
  show(wilcox.test(x, NULL, side, mu, correct = flag, conf.int = TRUE, conf.level = level)); show(wilcox.test(x, z, side, paired = TRUE))
  show(ks.test(x, y, alternative = side)); show(ks.test(x, y, alternative = side, exact = FALSE)); show(ks.test(x, "pnorm", 0.5, 2, alternative = side)); show(shapiro.test(x))
  show(mood.test(x, y, side)); show(ansari.test(x, y, side))
  for (method in c("pearson", "kendall", "spearman")) show(cor.test(x, z, side, method, conf.level = level, continuity = flag))
  k <- sample(2:5, 1); g <- factor(sample(k, 30, TRUE)); v <- draw(30) * as.integer(g)
  show(kruskal.test(v ~ g)); show(bartlett.test(v ~ g)); show(fligner.test(v ~ g)); show(oneway.test(v ~ g, var.equal = flag))
  blocks <- matrix(draw(k * 6), 6); show(friedman.test(blocks)); show(quade.test(blocks))
  trials <- sample(c(3:30, 500), k); p <- runif(1); successes <- rbinom(k, trials, runif(1))
  show(binom.test(successes[1], trials[1], if (flag) 0.5 else p, side, level)); show(prop.test(successes[1], trials[1], p, side, level, flag))
  show(prop.test(successes, trials, NULL, side, level, flag)); show(prop.test(successes, trials, rep(p, k))); show(prop.trend.test(successes, trials))
  show(poisson.test(successes[1], 3, 2, side, level)); show(poisson.test(successes[1:2], trials[1:2], 1.5, side, level))
  square <- matrix(rpois(4, sample(c(2, 8, 90), 1)), 2); wide <- matrix(rpois(3 * k, 3), 3)
  show(fisher.test(square, or = 1 + flag, alternative = side, conf.level = level)); show(fisher.test(wide)); show(fisher.test(wide, simulate.p.value = TRUE, B = 200))
  show(chisq.test(square, correct = flag)); show(chisq.test(wide)); show(chisq.test(wide, simulate.p.value = TRUE, B = 200)); show(chisq.test(trials, simulate.p.value = flag, B = 200))
  show(mcnemar.test(square, correct = flag)); show(mcnemar.test(matrix(rpois(9, 6), 3)))
  show(mantelhaen.test(array(rpois(4 * k, 5), c(2, 2, k)), alternative = side, exact = i %% 3 == 0, correct = flag, conf.level = level)); show(mantelhaen.test(array(rpois(12 * k, 4), c(3, 4, k))))
  raw <- c(round(runif(k + 2)^3, 3), NA); for (method in p.adjust.methods) cat(i, method, p.adjust(raw, method, k + 2 + 3 * flag), "\n")
  sides <- if (flag) "one.sided" else "two.sided"; type <- sample(c("two.sample", "one.sample", "paired"), 1); power <- runif(1, 0.5, 0.99); delta <- runif(1, 0.1, 2)
  cat(i, "power", power.t.test(NULL, delta, 1.3, 1 - level, power, type, sides)$n, power.t.test(n + 2, NULL, 1.3, 0.05, power, type, sides)$delta, power.t.test(n, delta, type = type, strict = TRUE)$power,
    power.t.test(n + 2, delta, NULL, power = power)$sd, power.prop.test(NULL, p, 0.5, power = power, alternative = sides)$n, power.prop.test(200, 0.3, power = power)$p2, power.anova.test(k, NULL, delta, 3, power = power)$n, "\n")
}
