# Section 7.1: principal components of four measurements of fifteen amphorae.
# The table is built in; it is datasets/anfore.csv.
colMeans(anfore)
cov(anfore)
cor(anfore)

# The components are the directions along which the data vary most, at right angles to each other.
# The sign of each is arbitrary, so here every one is turned to start positive.
turned <- function(axes) sweep(axes, 2, sign(axes[1, ]), "*")
pca <- prcomp(anfore)
turned(pca$rotation)

# Their variances are the eigenvalues of the covariance matrix, and the scores are uncorrelated.
eigen(cov(anfore))$values
round(cov(pca$x), 8)
summary(pca)

# The loadings that the notes print for the first component are those of the scaled variables.
scaled <- prcomp(anfore, scale. = TRUE)
round(turned(scaled$rotation)[, "PC1"], 3)
summary(scaled)

screeplot(scaled, type = "lines", main = "Variance of each component")
biplot(scaled)
