# Wan Changxiu and Liang Zhongyu, "A method fitting the logistic curve", on Gause's four series of paramecia.
# They try every whole K across the plateau with every number n of leading points, and keep the least squared error S.

# Their table 2, beside the exact winners and least squares. S is recomputed for their printed curves.
printed <- rbind(aurelia_one = c(443, 11, 5.0683, 1.0451, 1302), aurelia_half = c(221, 4, 3.1021, 1.1284, 732),
                 caudatum_one = c(130, 5, 4.0107, 1.1414, 742), caudatum_half = c(59, 5, 3.2086, 0.9379, 420))
colnames(printed) <- c("K", "n", "a", "r", "tried")
row <- function(fit, n, tried) c(coef(fit)[["K"]], n, log(coef(fit)[["A"]]), coef(fit)[["r"]], tried, deviance(fit))
par(mfrow = c(2, 2))
for (series in rownames(printed)) {
  y <- gause[[series]]; day <- gause$day
  paper <- printed[series, ]
  S <- sum((y - paper[["K"]] / (1 + exp(paper[["a"]] - paper[["r"]] * day)))^2, na.rm = TRUE)
  fit <- logistic.fit(y ~ day, method = "enumeration")
  cat("\n", series, "\n", sep = "")
  print(round(rbind(paper = c(paper, S = S), enumeration = row(fit, fit$n, nrow(fit$candidates)),
                    least.squares = row(logistic.fit(y ~ day), NA, NA)), 4))
  plot(fit, "surface", main = series)
}

# Their worked step has K = 134 and n = 4; their table 3 has Gause's K = 137, chosen by eye, and their own K = 130.
steps <- data.frame(K = c(134, 137, 137, 130), n = c(4, 8, 4, 5), paper.r = c(1.2479, 1.0772, 1.2444, 1.1427), paper.S = c(2735, NA, NA, 2244))
fits <- Map(function(K, n) logistic.fit(caudatum_one ~ day, gause, "enumeration", K = K, n = n), steps$K, steps$n)
cat("\n")
cbind(steps, r = round(sapply(fits, function(fit) coef(fit)[["r"]]), 5), S = round(sapply(fits, deviance), 2))

# Their figures 1 and 6: judging K by the straightness of a plot, and the fitted curve.
par(mfrow = c(1, 2))
plot(logistic.fit(aurelia_half ~ day, gause, "enumeration"), "linearised", K = c(211, 242, 271))
plot(fits[[4]])
