# Vectors that are long enough to be shared among threads.
n <- 600001; x <- seq_len(n) / 4; y <- rev(x); x[c(2, 300000)] <- NA
at <- c(1, 2, 65536, 65537, 300000, n)
(x - y)[at]; (1 / x)[at]; (x - 1)[at]; (x - c(y))[at]; ((x + 0) / y)[at]; (y - (x * 2))[at]; (3 - (x * 2))[at]
sort(y - 1000)[at]
f <- tempfile(); write.csv(data.frame(x, y)[1:70000, ], f); lines <- readLines(f)
length(lines); lines[c(3, 4097, 4098, 32769, 32770, 70001)]
