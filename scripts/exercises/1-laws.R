# The exercises of chapter 1 that have a numerical answer.

# 1. Pressure under water is 1 + h / 10 atmospheres.
1 + c(0, 10, 35) / 10

# 2. A larva weighs 10, 24 and 30 g at 0, 20 and 30 hours. Interpolate at 10 and 25, and extend the last line to 40.
hours <- c(0, 20, 30); grams <- c(10, 24, 30)
approx(hours, grams, xout = c(10, 25))$y
30 + (40 - 30) * (30 - 24) / (30 - 20)
plot(hours, grams, type = "b")

# 3. A thousand bacteria after six hours, doubling every hour and every three hours.
1000 * 2^(6 / c(1, 3))

# 4 and 5. An ant a thousand times as long has these multiples of mass, section and pressure on its legs.
1000^c(mass = 3, section = 2, pressure = 1)

# 6. With logarithms in base 10 the exponent is the same, and the factor is 10^c instead of e^c. For c = 0.5:
c(natural = exp(0.5), decimal = 10^0.5)

# 7. Where 5, 50, 500 and the root of 10 fall on a logarithmic axis. Zero is infinitely far to the left.
log10(c(5, 50, 500, sqrt(10)))

# 8. Kleiber's line log10 M = 0.6 + 0.7 log10 p is the law M = factor * p^0.7.
c(factor = 10^0.6)

# 9. Brains: C = 60 P^(1/4). A change of unit or of base moves the line, and never changes its slope.
factor <- c(as.given = 60, body.in.grams = 60 / 1000^(1 / 4), brain.in.kg = 60 / 1000)
cbind(factor, intercept.log10 = log10(factor), intercept.log = log(factor), slope = 1 / 4)

# 10. Radiation of 370 in 2005 and 350 in 2010: the line through the two points.
through <- function(x, y) c(intercept = y[1] - x[1] * diff(y) / diff(x), slope = diff(y) / diff(x))
through(c(2005, 2010), c(370, 350))

# 11. c) p against q; f) slope -2 through (4, 3); g) Fahrenheit against Celsius, and back.
through(c(3, 2), c(2, 3))
through(c(4, 5), c(3, 1))
through(c(0, 1), c(32, 33.8))
through(c(32, 33.8), c(0, 1))
# h) A baby of 3.79 kg on day 7 gains 30 g a day: its weight on days 3 and 10, and the day it reaches 4 kg.
3.79 + 0.03 * (c(3, 10) - 7)
7 + (4 - 3.79) / 0.03

# 12. a) to h)
cat(10^3 * 10^5, 3^0, 6^1, 2^-1, 2.5^4 * 2.5^-1, 4^2^3, (4^2)^3, 5^2 * 5^-3 / 5^-1, "\n")

# 13. c) to j)
cat(log10(10), log10(10^-3), 10^log10(14), 10^log10(14^4), 10^(4 * log10(14)), log10(1), log10(10^4), log(10^4), "\n")

# 14. N = 1000 * 1.1^(t / 3): its rate in three bases, and the time to grow by each factor.
log(1.1, base = c(e = exp(1), ten = 10, two = 2)) / 3
3 * log(c(by.half = 1.5, double = 2, tenfold = 10, to.a.million = 1000)) / log(1.1)
