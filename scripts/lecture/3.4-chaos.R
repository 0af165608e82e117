# Sections 3.3 and 3.4: a population with separate generations, and May's road to chaos.
par(mfrow = c(2, 2))
may <- function(x, r) r * x * (1 - x)
generations <- function(r, start, count = 50) Reduce(function(x, i) may(x, r), seq_len(count), start, accumulate = TRUE)

# As r grows, the equilibrium 1 - 1/r gives way to cycles of 2, 4, 8, ... and then to chaos, with windows of order.
# A positive Lyapunov exponent means that small differences grow. It is log 0.8 at r = 2.8, and log 2 at r = 4.
chosen <- orbit.diagram(may, c(2.8, 3.2, 3.5, 3.55, 3.83, 4), x0 = 0.2)
data.frame(r = chosen$values, period = chosen$period, lyapunov = round(chosen$lyapunov, 2))
matplot(0:50, sapply(c(2.8, 3.2), generations, start = 0.2), type = "l", lty = 1, xlab = "generation", ylab = "x", main = "r = 2.8 and 3.2")

# In chaos, two starts a millionth apart part company within about 20 generations.
twins <- sapply(c(0.2, 0.200001), generations, r = 4)
which(abs(twins[, 1] - twins[, 2]) > 0.1)[1] - 1
matplot(0:50, twins, type = "l", lty = 1, xlab = "generation", ylab = "x", main = "r = 4")

diagram <- orbit.diagram(may, seq(2.8, 4, 0.01), x0 = 0.2)
plot(diagram, xlab = "r")
plot(diagram, "lyapunov", xlab = "r")
