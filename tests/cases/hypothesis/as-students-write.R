# Tests as students write them.
t.test(data = ToothGrowth, len ~ supp, subset = dose == 2, alt = "g", var.eq = T)
t.test(formula = mpg ~ am, data = mtcars, mu = -3, conf.level = .99)
t.test(mtcars$mpg ~ mtcars$vs)$estimate
t.test(Ozone ~ Month, airquality, subset = Month %in% c(5, 8))$data.name
t.test(extra ~ 1, sleep); t.test(y = 1:10, x = c(7:20, 200))$parameter; t.test(women["height"], mu = 60)$statistic
with(sleep, t.test(Pair(extra[1:10], extra[11:20]) ~ 1))
str(t.test(1:10)); sapply(iris[1:3], function(v) t.test(v)$conf.int); by(ToothGrowth$len, ToothGrowth$supp, shapiro.test); tapply(sleep$extra, sleep$group, shapiro.test)
lapply(split(cars$dist, cars$speed > 15), t.test)[[1]]; do.call(t.test, list(c(1, 4, 2)))$data.name; t.test(log(mpg) ~ I(wt > 3), mtcars)$null.value
t.test(c(1.1, 2.2, 3.3, 4.4, 5.5, 6.6, 7.7, 8.8, 9.9, 10.1, 11.11, 12.12, 13.13, 14.14, 15.15, 16.16, 17.17), c(1e5, 2e5, 3e5))
t.test(c(1, 1), c(2, 3))$p.value; t.test(c(0, 0, 0))$p.value; t.test(c(TRUE, FALSE, TRUE))$estimate; t.test(1:5, mu = c(a = 1))$statistic
var.test(lm(dist ~ speed, cars), lm(dist ~ 1, cars)); var.test(extra ~ group, sleep, alternative = "l")
bartlett.test(len ~ interaction(supp, dose), ToothGrowth); bartlett.test(list(1:5, c(2, 9, 4))); fligner.test(iris$Sepal.Width, iris$Species); oneway.test(breaks ~ wool + tension, warpbreaks); oneway.test(count ~ spray, InsectSprays, var.equal = TRUE)
library(car); leveneTest(len ~ supp * factor(dose), data = ToothGrowth); leveneTest(aov(weight ~ group, PlantGrowth), center = mean); leveneTest(mtcars$mpg, mtcars$cyl, center = "mean"); leveneTest(weight ~ feed, chickwts)
wilcox.test(extra ~ group, sleep, conf.int = TRUE); wilcox.test(c(1.5, 2.1, 3.3, 4.2, 5.9, 6.1, 7.4)); wilcox.test(1:6 + 0.5, alternative = "g")$p.value; wilcox.test(c(1, 1, 1), c(1, 1)); wilcox.test(1:4, 5:9); wilcox.test(1:3, 1:3, paired = TRUE)
kruskal.test(Ozone ~ Month, airquality); kruskal.test(women); friedman.test(extra ~ group | ID, sleep); friedman.test(as.matrix(trees))
ks.test(mpg ~ am, mtcars); ks.test(precip, pnorm, mean(precip), sd(precip)); ks.test(scale(trees$Volume), "pnorm")$p.value; shapiro.test(residuals(lm(dist ~ speed, cars))); shapiro.test(c(1, 2, 4))
cor.test(mtcars$mpg, mtcars$wt, method = "spearman"); cor.test(~ Ozone + Wind, airquality, method = "k"); cor.test(1:3, c(1, 3, 2)); cor.test(1:5, rep(1, 5)); cor.test(1:10, 1:10)$p.value; cor.test(1:10, 1:10, method = "s"); cor.test(women$height, women$weight)
binom.test(c(682, 243), p = 3/4); binom.test(0, 10)$conf.int; binom.test(table(mtcars$am)); binom.test(sum(mtcars$am), nrow(mtcars), 0.5, "less", 0.9); binom.test(table(mtcars$am)[2], 32)$estimate; binom.test(5, 10)$p.value; binom.test(3, 10); binom.test(7, 7); binom.test(6, 6, alternative = "g")
prop.test(table(mtcars$am)); prop.test(table(mtcars$am, mtcars$vs)); prop.test(x = c(a = 30, b = 45), n = c(100, 120), alternative = "less"); prop.test(50, 100); prop.test(0, 20, p = 0.1)$conf.int; prop.test(c(83, 90, 129, 70), c(86, 93, 136, 82)); prop.test(table(mtcars$am)[2], 32)
poisson.test(c(11, 23), c(800, 3011)); poisson.test(0, 5)
fit <- chisq.test(mtcars$cyl, mtcars$am); fit; fit$observed; fit$expected; round(fit$stdres, 2); chisq.test(table(mtcars$gear))$expected; chisq.test(table(mtcars$gear))$residuals; chisq.test(data.frame(a = c(10, 20), b = c(30, 15)), correct = FALSE)$observed
chisq.test(xtabs(Freq ~ Hair + Eye, as.data.frame(HairEyeColor)))$residuals; chisq.test(c(20, 30, 50), p = c(1, 1, 2), rescale.p = TRUE); chisq.test(matrix(c(5, 9, 12), 1)); chisq.test(matrix(c(0, 0, 3, 4), 2)); chisq.test(c(12, 5, 9), c(1, 2, 2))$parameter; chisq.test(matrix(c(10, 10, 10, 10), 2))
set.seed(1); chisq.test(matrix(c(12, 5, 7, 9), 2), simulate.p.value = TRUE, B = 1e4); fisher.test(table(mtcars$carb, mtcars$cyl), simulate.p.value = TRUE); chisq.test(1:3, simulate.p.value = TRUE, B = 1e5)$method
fisher.test(mtcars$am, mtcars$vs); fisher.test(matrix(c(5, 0, 1, 4), 2), alternative = "greater"); fisher.test(data.frame(a = c(3, 1), b = c(1, 3)), conf.int = FALSE); fisher.test(HairEyeColor[1:3, 3:4, 1])$p.value; fisher.test(matrix(c(1200, 900, 800, 1100), 2))
mcnemar.test(mtcars$am, mtcars$vs); mantelhaen.test(mtcars$am, mtcars$vs, mtcars$cyl > 4); summary(table(mtcars$am, mtcars$cyl))
with(airquality, pairwise.t.test(Ozone, Month)); pairwise.t.test(iris$Sepal.Length, iris$Species, "bonf", pool.sd = FALSE); pairwise.t.test(sleep$extra, sleep$group, paired = TRUE, p.adj = "none"); pairwise.wilcox.test(chickwts$weight, chickwts$feed, "BH"); pairwise.prop.test(table(mtcars$cyl, mtcars$am))
p.adjust(c(a = 0.01, b = 0.04), "fdr"); p.adjust(matrix(1:4 / 100, 2)); p.adjust(0.02, "bonferroni", n = 5); p.adjust(numeric(0))
power.t.test(n = c(10, 20, 100), delta = 0.5); power.t.test(power = 0.9, delta = -1, type = "one"); power.t.test(n = 20, delta = 1, power = 0.8, sig.level = NULL)$sig.level; power.t.test(delta = 5, power = 0.8, type = "paired", alternative = "one"); power.prop.test(n = 100, p1 = 0.2, p2 = c(0.3, 0.4))$power; power.anova.test(groups = 4, n = 8, within.var = 3, power = 0.8)
result <- list(statistic = c(Z = 1.5), p.value = 0.13, method = "My own test", data.name = "x", alternative = "greater", null.value = c(mean = 0)); class(result) <- "htest"; result
set.seed(1); ks.test(1:8, c(3.5, 6:12), exact = FALSE, simulate.p.value = TRUE)
apply(as.matrix(women), 2, shapiro.test)$height
quade.test(cbind(1:3, 3:5)); fisher.test(matrix(c(0, 0, 1, 2), 2))$conf.int; binom.test(2, 5, 0)$p.value + 0
