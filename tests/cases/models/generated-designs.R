# Generated designs of varying size, balance, missing values, scale, link and Error() term.
design <- function(id) {
  set.seed(id)
  a <- sample(2:4, 1); b <- sample(2:3, 1); reps <- sample(2:6, 1)
  d <- expand.grid(B = factor(letters[1:b]), rep = 1:reps, A = factor(paste0("g", 1:a)))
  d$id <- factor(paste(d$A, d$rep)); n <- nrow(d)
  scale <- sample(c(1e-4, 0.1, 1, 1, 1, 50, 1e5), 1)
  d$x <- rnorm(n, 10, 3); d$z <- runif(n); d$w <- runif(n, 0.5, 2)
  d$y <- scale * (sample(c(0, 5, 300), 1) + as.integer(d$A) * runif(1) + 0.3 * d$x * (id %% 2) + rnorm(nlevels(d$id))[d$id] + rnorm(n))
  d$size <- sample(5:20, n, TRUE); d$k <- rbinom(n, d$size, plogis(0.2 * (d$x - 10))); d$count <- rpois(n, exp(1 + d$z))
  if (runif(1) < 0.4 && n > 12) d <- d[-sample(n, sample(3, 1)), ]
  if (runif(1) < 0.3 && n > 12) d[sample(nrow(d), 2), c("y", "k", "count")] <- NA
  if (runif(1) < 0.2 && a * b > 6) d <- d[!(d$A == "g1" & d$B == "a"), ]
  if (runif(1) < 0.2) d$A <- as.ordered(d$A)
  d
}
analyses <- list(
  function(d) { fit <- aov(y ~ A, d); print(fit); print(summary(fit)); print(TukeyHSD(fit), digits = 5); print(model.tables(fit, "means")) },
  function(d) { fit <- aov(y ~ A * B, d); print(summary(fit)); print(car::Anova(fit)); print(TukeyHSD(fit, "B"), digits = 5); print(coef(fit)) },
  function(d) { print(summary(aov(y ~ A * B + Error(id / B), d))); print(summary(aov(y ~ B + Error(id), d))) },
  function(d) { print(summary(aov(y ~ x + B + Error(A / id), d))); print(aov(y ~ A + B + Error(id), d)) },
  function(d) { print(summary(aov(y ~ A / B + x, d))); print(summary(aov(y ~ B + Error(rep), d))); print(summary(aov(y ~ z + Error(A + B), d))) },
  function(d) { fit <- lm(y ~ x * B + z, d); print(summary(fit)); print(anova(fit)); print(confint(fit)); print(drop1(fit, test = "F")) },
  function(d) {
    fit <- lm(y ~ poly(x, 2) + A, d, weights = w, na.action = na.exclude); print(summary(fit)); print(c(AIC(fit), BIC(fit)))
    print(predict(fit, d[1:3, ], interval = "confidence", se.fit = TRUE)); print(head(cbind(rstudent(fit), cooks.distance(fit), hatvalues(fit)), 4))
  },
  function(d) { d <- na.omit(d); print(step(lm(y ~ x + z + w + A + B, d))); print(anova(lm(y ~ x, d), lm(y ~ x + A, d), lm(y ~ x + A + z, d))) },
  function(d) for (link in c("logit", "probit", "cloglog")) {
    fit <- glm(cbind(k, size - k) ~ x + B, binomial(link), d); print(summary(fit)); print(anova(fit)); print(predict(fit, d[1:2, ], "response", se.fit = TRUE))
  },
  function(d) { fit <- glm(count ~ z + A + offset(log(w)), poisson, d); print(fit); print(drop1(fit, test = "Chisq")); print(confint(fit)); print(head(rstandard(fit), 3)) },
  function(d) { fit <- glm(count ~ z * B, quasipoisson, d); print(summary(fit)); print(anova(fit, test = "F")); print(car::Anova(fit)) },
  function(d) { fit <- glm(w ~ x + A, Gamma("log"), d); print(summary(fit)); print(anova(update(fit, . ~ x), fit)); print(logLik(fit)) }
)
for (id in 1:48) {
  cat("## design", id, "\n")
  analyses[[id %% length(analyses) + 1]](design(id))
}
