# Loops long enough to be compiled, meeting everything that must hand them back to the evaluator.
x <- numeric(100); s <- 0; for (i in 1:100) { x[i] <- sqrt(i) + s / 3; s <- s + x[i] %% 2 }; print(c(s, x[100], i)); class(i)
grown <- c(1, 1); for (i in 3:80) grown[i] <- grown[i - 1] + grown[i - 2]; grown[c(30, 80)]; length(grown)
total <- 0L; for (i in 1:200) total <- total + i * i * i * 2L; total
v <- c(1:50, NA, 52:100); n <- 0; for (i in seq_along(v)) { n <- n + 1; z <- v[i] * 2L; if (i == 51) kept <- z }; c(n, kept, z)
tryCatch(for (i in 1:100) { n <- n + 1; if (v[i] > 0) n <- n + 1 }, error = function(e) conditionMessage(e)); c(i, n)
for (i in 1:100) { a <- i; if (i > 40) { b <- x[i + 30]; a <- a + 1 } else b <- 0; a <- a * 2 }; c(a, b)
shared <- x; for (i in 1:100) x[i] <- 0; c(sum(shared), sum(x))
m <- matrix(0, 40, 40); for (i in 1:40) for (j in 1:40) m[i, j] <- if (i > j) 1 else i / j; sum(m)
for (i in 2:40) for (j in 2:40) m[i, j] <- m[i - 1, j] - m[i, j - 1] / 4; m[40, 40]
tryCatch(for (j in 1:50) m[1, j] <- j, error = function(e) conditionMessage(e)); c(j, m[1, 40])
steps <- 0; k <- 27; while (k != 1) { if (k %% 2 == 0) k <- k / 2 else k <- 3 * k + 1; steps <- steps + 1 }; steps
k <- 0L; odd <- 0L; repeat { k <- k + 1L; if (k %% 2L == 0L && k > 0 || k < 0) next; if (!(k < 99)) break; odd <- odd + k }; odd; class(odd)
prime <- rep(TRUE, 500); for (p in 2:22) { q <- p * p; while (q <= 500) { prime[q] <- FALSE; q <- q + p } }; sum(prime[-1])
counts <- integer(5); for (i in 1:100) counts[i %% 5 + 1] <- counts[i %% 5 + 1] + 1L; counts
for (i in 1:100) if (i == 60) counts[1] <- 0.5; counts
warned <- 0; withCallingHandlers(for (i in 1:60) y <- log(50.5 - i), warning = function(w) { warned <<- warned + 1; invokeRestart("muffleWarning") }); c(warned, y)
f <- function(n, rate = 0.1) { out <- numeric(n); for (t in 2:n) out[t] <- out[t - 1] * (1 - rate) + s; s <- 1; out[n] }; f(200)
g <- function(v) { for (i in 1:50) v[i] <- -v[i]; sum(v) }; w <- as.numeric(1:50); c(g(w), sum(w))
local({ exp <- function(x) 1; t <- 0; for (i in 1:50) t <- t + exp(i / 10); t })
named <- c(a = 1, b = 2); for (i in 1:50) u <- named[2] + i; u
for (i in 1:50) { i <- i * 2; last <- i }; c(i, last); for (i in 1:50) h <- x[0 * i]; h; for (i in 1:50) h <- w[-i]; length(h)
d <- 0L; for (i in 1:50) d <- 7L %/% (40L - i); d; for (i in 1:50) e <- 1 / (0L * -i); e
lazy <- function(a, b) a + b; k <- 1; lazy(k <- 5, k); .Machine$integer.max + 1L; -TRUE; abs(-2L); 5L / 2L; TRUE && NA
