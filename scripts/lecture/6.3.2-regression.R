# Section 6.3.2: tests on the regression line, shown on the stopping distances of cars.
fit <- lm(dist ~ speed, data = cars)

# Each t tests whether one coefficient is zero.
summary(fit)
confint(fit)

# With one predictor, the F of the analysis of variance is the square of the slope's t,
summary(aov(dist ~ speed, data = cars))
coef(summary(fit))["speed", "t value"]^2

# and the share of the variance that the line explains is the squared correlation.
cor(cars$speed, cars$dist)^2

# The confidence band bounds the line; the wider prediction band bounds a new observation.
some <- data.frame(speed = c(5, 15, 25))
predict(fit, some, interval = "confidence")
predict(fit, some, interval = "prediction")

grid <- data.frame(speed = seq(4, 25, by = 0.5))
plot(dist ~ speed, cars, xlab = "speed (mph)", ylab = "stopping distance (ft)")
matlines(grid$speed, predict(fit, grid, interval = "confidence"), lty = c(1, 2, 2), col = "blue")
matlines(grid$speed, predict(fit, grid, interval = "prediction")[, -1], lty = 3, col = "red")
legend("topleft", c("line", "95% confidence", "95% prediction"), lty = 1:3, col = c("blue", "blue", "red"))
