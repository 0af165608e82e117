# Each way of breaking a tie, and the room that a dendrogram takes.
set.seed(52); m <- matrix(sample(3, 60, TRUE), 12); m[4, 2] <- NA; m[5, ] <- 1 + 1e-7 * 1:5; m[6, 3] <- Inf
max.col(m, "first"); max.col(m, "last"); max.col(m); runif(1)
tree <- as.dendrogram(hclust(dist(c(3, 11, 4, 20, 9))))
plot(tree); par("usr"); plot(tree, horiz = TRUE); par("usr")
