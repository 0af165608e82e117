# Estimates pasted into a sentence show fifteen digits.
x <- c(10, 14, 17, 27, 13, 19, 12); y <- c(22.0, 31.9, 38.3, 58.5, 31.9, 40.8, 28.4)
paste("intercept", coef(lm(y ~ x))[1])
x <- c(23, 6, 23, 28, 11, 18, 29); y <- c(53.5, 17.5, 47.3, 53.4, 23.0, 42.7, 58.1)
paste("intercept", coef(lm(y ~ x))[1])
x <- c(8, 30, 10, 14, 9, 17, 10); y <- c(22.0, 59.8, 21.5, 35.5, 29.8, 38.6, 25.1)
paste("intercept", coef(lm(y ~ x))[1])
