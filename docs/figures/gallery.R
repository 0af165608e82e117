# Draws the figures of docs/plots.md into the working folder.
figure <- function(name, columns, draw) {
  png(paste0(name, ".png"), width = 3.4 * columns, height = 3.4, units = "in", res = 110, pointsize = 10)
  par(mfrow = c(1, columns), cex = 1, mar = c(4.1, 4.1, 2.6, 1.1), las = 1)
  draw
  invisible(dev.off())
}

figure("distributions", 3, {
  hist(faithful$waiting, freq = FALSE, main = "Old Faithful", xlab = "Minutes between eruptions", ylab = "")
  lines(density(faithful$waiting), col = 2, lwd = 2)
  boxplot(count ~ spray, InsectSprays, col = hcl.colors(6, "Set 3"), main = "Insect sprays")
  qqnorm(precip)
  qqline(precip, col = 2)
})

figure("regression", 2, {
  fit <- lm(dist ~ speed, cars)
  speed <- seq(4, 25, length.out = 50)
  band <- predict(fit, data.frame(speed), interval = "confidence")
  plot(cars, type = "n", main = "Stopping distance")
  polygon(c(speed, rev(speed)), c(band[, "lwr"], rev(band[, "upr"])), col = adjustcolor(4, 0.25), border = NA)
  matlines(speed, predict(fit, data.frame(speed), interval = "prediction"), col = 4, lty = c(1, 2, 2))
  points(cars)
  text(8, 105, bquote(R^2 == .(round(summary(fit)$r.squared, 2))))

  links <- c("logit", "probit", "cloglog")
  plot(damaged / 6 ~ temp, orings, xlim = c(30, 85), ylim = c(0, 1), main = "O-rings", xlab = expression(degree * F))
  for (i in 1:3) {
    model <- glm(cbind(damaged, 6 - damaged) ~ temp, binomial(links[i]), orings)
    curve(predict(model, data.frame(temp = x), type = "response"), add = TRUE, col = i + 1, lwd = 2)
  }
  legend("topright", links, col = 2:4, lwd = 2, bty = "n")
})

figure("multivariate", 3, {
  pca <- prcomp(anfore, scale. = TRUE)
  biplot(pca, cex = 0.8)
  screeplot(pca, type = "lines", main = "Scree plot")
  tree <- hclust(dist(USArrests[1:12, ]))
  plot(tree, cex = 0.8, sub = "", xlab = "")
  rect.hclust(tree, k = 3)
})

figure("areas", 3, {
  barplot(VADeaths[c(1, 3, 5), 1:2], beside = TRUE, legend.text = TRUE, ylim = c(0, 100), main = "Deaths per 1000")
  mosaicplot(~ Class + Survived, Titanic, color = TRUE)
  image(volcano, col = terrain.colors(20), main = "Maunga Whau")
  contour(volcano, add = TRUE, nlevels = 5)
})
