# The population of the United States: Pearl and Reed's curve of 1920, as the OpenTURNS use case takes it up.
# The model is y' = a y - b y^2, and c is log(b).
par(mfrow = c(1, 2))

# Pearl and Reed's constants come from three censuses: 1790, 1850 and 1910.
three <- coef(logistic.fit(thousands ~ year, us_census_1910, "three-point"))
b <- three[["r"]] / (1000 * three[["K"]])
# The use case prints log(1.5887e-10) as -22.58; it is -22.563.
data.frame(a = c(0.03134, three[["r"]]), b = c(1.5887e-10, b), c = c(-22.58, log(b)), row.names = c("published", "gosset"))

# Their forecast holds until 1950, and then falls far short.
population <- function(t, a, c, z0 = 3.9) a * z0 / (1e6 * exp(c) * z0 + (a - 1e6 * exp(c) * z0) * exp(-a * (t - 1790)))
forecast <- transform(us_census, forecast = round(population(year, 0.03134, log(1.5887e-10)), 1))
print(subset(forecast, year %in% c(1910, 1930, 1950, 1970, 2000)), row.names = FALSE)

# Calibration by least squares on all the censuses: with the population of 1790 fixed, and with it free.
fixed <- nls(millions ~ population(year, a, c), us_census, start = list(a = 0.03134, c = -22.56))
free <- logistic.fit(millions ~ year, us_census)
signif(rbind(fixed = c(z0 = 3.9, coef(fixed), deviance = deviance(fixed)),
             free = with(as.list(coef(free)), c(K / (1 + A), r, log(r / K / 1e6), deviance(free)))), 6)
plot(free, interval = "prediction", xlim = c(1790, 2050), ylim = c(0, 400), main = "Calibrated")
curve(population(x, 0.03134, log(1.5887e-10)), add = TRUE, col = "firebrick")
legend("topleft", c("least squares", "Pearl and Reed"), col = c("black", "firebrick"), lty = 1, bty = "n")

# Monte Carlo bands. The use case makes z0, a and c normal, with coefficients of variation of 10, 30 and 30 percent.
# Thirty percent of a logarithm spans orders of magnitude, which is why the bands are so wide.
set.seed(1)
z0 <- rnorm(2000, 3.9, 0.39); a <- rnorm(2000, 0.03134, 0.3 * 0.03134); log.b <- rnorm(2000, -22.58, 0.3 * 22.58)
bands <- sapply(us_census$year, function(t) quantile(population(t, a, log.b, z0), c(0.05, 0.5, 0.95)))
colnames(bands) <- us_census$year
signif(bands[, c("1850", "1910", "2000")], 5)
matplot(us_census$year, t(bands), type = "l", lty = c(2, 1, 2), col = 1, log = "y", xlab = "year", ylab = "millions", main = "5, 50 and 95 percent")
points(millions ~ year, us_census)
