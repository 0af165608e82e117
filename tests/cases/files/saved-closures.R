# A saved function keeps the arguments that its maker has not evaluated yet.
f <- tempfile(); k <- 3
make <- function(n, step = n + 1, ...) function(x) c(x + n, step, ...)
saveRDS(make(k * 2), f); readRDS(f)(1)
saveRDS(make(k, 0, a = k + 1, 9), f); readRDS(f)(1)
list2env(setNames(list(function(x, name, value) { cat("method\n"); x }), "$<-.tag"), globalenv())
x <- structure(list(), class = "tag"); x$a <- 2
