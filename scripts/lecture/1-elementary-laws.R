# Chapter 1: linear, exponential and power laws, and the axes that make each one a straight line.
par(mfrow = c(2, 3))

# 1.1 In a linear law, changes are proportional. Under water, pressure gains an atmosphere every ten metres.
pressure <- function(depth) 1 + depth / 10
depths <- c(0, 5, 20, 100)
diff(pressure(depths)) / diff(depths)
curve(pressure, 0, 100, xlab = "depth (m)", ylab = "atmospheres", main = "Linear")

# 1.2 In an exponential law, the speed of growth is proportional to the size. These bacteria double every hour.
bacteria <- function(t) 1000 * 2^t
bacteria(0:4)
# The relative gain depends on the interval over which it is measured, and tends to log 2.
interval <- c(1, 0.1, 0.001)
(bacteria(interval) - bacteria(0)) / bacteria(0) / interval
log(2)
curve(bacteria, 0, 10, xlab = "hours", ylab = "bacteria", main = "Exponential")

# 1.4 In a power law, scaling one quantity scales the other. Surface goes as volume to the power 2/3.
surface <- function(volume) 6 * volume^(2 / 3)
surface(8 * c(1, 5, 40)) / surface(c(1, 5, 40))
curve(surface, 1, 1000, xlab = "volume", ylab = "surface", main = "Power")

# 1.3 A logarithm measures scale: one unit of pH is a factor of ten in concentration.
-log10(c(1e-7, 1e-6, 2e-6))
curve(-log10(x), 1e-8, 1e-4, log = "x", xlab = "H+ (mol/l)", ylab = "pH", main = "Logarithmic")

# An exponential law is straight when the vertical axis is logarithmic, and a power law when both are.
curve(bacteria, 0, 10, log = "y", xlab = "hours", ylab = "bacteria", main = "Exponential, log axis")
curve(surface, 1, 1000, log = "xy", xlab = "volume", ylab = "surface", main = "Power, log-log")

# So a straight line through the logarithms finds an exponent: here, of brain against body weight in 62 mammals.
library(MASS)
coef(lm(log10(brain) ~ log10(body), mammals))
