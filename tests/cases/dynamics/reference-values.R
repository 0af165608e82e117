# Equilibria, bifurcations and orbits against values from the algebra of each model.
# Each check stops the script unless the value is within one unit in the last of `digits` digits of the reference.
agrees <- function(label, value, reference, digits = 6) {
  unit <- 10^(floor(log10(ifelse(reference == 0, 1, abs(reference)))) - digits + 1)
  if (length(value) != length(reference) || !isTRUE(all(abs(value - reference) <= unit))) stop(label, ": ", toString(value))
  cat(label, "\n")
}
lake <- function(t, n, p) list(p["l"] - 2 * n + p["r"] * n^2 / (1 + n^2))
for (box in list(c(0, 3), c(-1000, 1e6))) {
  found <- equilibria(lake, c(l = 0, r = 4.2), c(n = box[1]), c(n = box[2]))
  agrees("lake", found$n, c(0, 0.729844, 1.370156)); stopifnot(found$stability == c("stable", "unstable", "stable"))
}
folds <- bifurcation(lake, c(l = 0, r = 4.2), list(l = seq(-0.3, 0.5, 0.2)), c(n = -1), c(n = 3))$points
agrees("its folds in the load", c(folds$l, folds$n), c(-0.102384, 0.254708, 1.047721, 0.275653)); stopifnot(folds$type == "fold")
agrees("its fold in the return", bifurcation(lake, c(l = 0.1, r = 4), list(r = c(3.2, 4.3)), c(n = 0), c(n = 3))$points$r, 3.794422, 7)

hunt <- function(t, s, p) with(as.list(c(s, p)), list(c(a * x * y - b * x, beta * y - alpha * x * y)))
rates <- list(a = 0.1, b = 1, alpha = 0.5, beta = 2)
found <- equilibria(hunt, rates, c(x = 0, y = 0), c(y = 30, x = 10))
agrees("Lotka-Volterra", c(found$x, found$y), c(0, 4, 0, 10), 9); stopifnot(found$stability == c("saddle", "neutral"))
at <- function(times) ode(c(x = 4, y = 15), times, hunt, rates, rtol = 1e-11, atol = 1e-11)
period <- uniroot(function(time) at(c(0, time))[2, "x"] - 4, c(4, 5), tol = 1e-10)$root
agrees("its means over a period", colMeans(at(seq(0, period, length.out = 201))[-1, -1]), c(4, 10), 7)

ross <- function(t, s, parms) with(as.list(c(s, parms)), list(c(a * p * R * z * (1 - u) - b * u, a * q * (1 - z) * u - beta * z)))
onset <- bifurcation(ross, c(a = 0.3, p = 0.5, q = 0.4, b = 0.05, beta = 0.1, R = 1), list(R = c(0, 0.5, 1)), c(u = 0, z = 0), c(u = 1, z = 1))$points
agrees("Ross's threshold", 0.3^2 * 0.5 * 0.4 * onset$R / (0.05 * 0.1), 1, 8); stopifnot(onset$type == "transcritical")

graze <- function(t, s, p) with(as.list(c(s, p)), list(c(N * (1 - N / K) - N * P / (1 + N), N * P / (1 + N) - 0.4 * P)))
changes <- bifurcation(graze, c(K = 1), list(K = c(0.2, 2, 4)), c(N = 0, P = 0), c(N = 5, P = 5))$points
agrees("the paradox of enrichment", changes$K, c(2 / 3, 7 / 3), 8); stopifnot(changes$type == c("transcritical", "hopf"))

sir <- function(t, y, R) list(c(-R * y[1] * y[2], R * y[1] * y[2] - y[2]))
final <- function(R) 1 - ode(c(1, 1e-13), c(0, 1e4), sir, R, rtol = 1e-11, atol = 1e-20)[2, 2]
agrees("final size of an epidemic", sapply(c(1.01, 1.1, 2), final), c(0.019736, 0.176134, 0.796812), c(5, 6, 6))
stopifnot(grepl("not isolated", tryCatch(equilibria(sir, 2, c(S = 0, I = 0), c(S = 1, I = 1)), warning = conditionMessage)))

may <- orbit.diagram(function(x, r) r * x * (1 - x), c(2.8, 3.83, 4), 0.2)
agrees("May's map", may$lyapunov[-2], c(log(0.8), log(2)), c(8, 3)); stopifnot(identical(may$period, c(1L, 3L, NA)))
stopifnot(equilibria(function(t, y, p) list(-y^3), NULL, -1, 1)$y == 0, nrow(equilibria(function(t, y, p) list(y^2 + 1e-4), NULL, -1, 1)) == 0)
agrees("many equilibria", equilibria(function(t, y, p) list(sin(y)), NULL, 0, 40)$y, 0:12 * pi, 9)
