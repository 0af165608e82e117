# Section 6.4: generalised linear models. In 23 launches of the space shuttle, how many of the
# six O-rings were damaged, against the temperature in degrees Fahrenheit. The notes list three of
# the launches and give no fit; the whole table is built in, and is datasets/orings.csv.
head(orings)

# A probability cannot be a straight line in the temperature, but its link can. The coefficients
# are those under which the observed damage is most likely.
links <- c("logit", "probit", "cloglog")
fits <- lapply(links, function(link) glm(cbind(damaged, 6 - damaged) ~ temp, binomial(link), orings))
names(fits) <- links
summary(fits$logit)

# Each degree multiplies the odds of damage by this.
exp(coef(fits$logit)["temp"])

# The links agree where there are data, and part at 31 degrees, when Challenger was launched.
sapply(fits, predict, data.frame(temp = c(31, 53, 81), row.names = c(31, 53, 81)), type = "response")
sapply(fits, AIC)

grid <- data.frame(temp = 25:85)
plot(damaged / 6 ~ temp, orings, xlim = range(grid), ylim = 0:1, xlab = "temperature (F)", ylab = "probability of damage")
matlines(grid$temp, sapply(fits, predict, grid, type = "response"), lty = 1:3, col = 2:4)
legend("topright", links, lty = 1:3, col = 2:4)
