# The functions of vegan, on tables of counts.
library(vegan); set.seed(2)
counts <- matrix(rnbinom(24, 1, mu = 5), 4, dimnames = list(c("pond", "bog", "marsh", "weir"), letters[1:6])); sites <- as.data.frame(counts); zone <- c("up", "down", "up", "down")
diversity(counts[1, ]); diversity(table(c("a", "b", "a")), "inv"); diversity(sites, MARGIN = 2); diversity(sites, groups = zone); diversity(sites, "simpson", zone, TRUE); diversity(sites[1, ]); diversity(rbind(counts, none = 0), "simpson")
specnumber(sites); specnumber(counts[1, ]); specnumber(sites, zone); specnumber(counts, MARGIN = 2); specnumber(sites[1, ]); round(fisher.alpha(counts), 3)
renyi(sites); renyi(counts[1, ], c(0, 1, 2), hill = TRUE); renyi(sites, 2); renyi(unname(counts), 0:1); tsallis(sites, 0:2, norm = TRUE); tsallis(sites, c(0.5, 1, 2), hill = TRUE); tsallis(counts[2, ], 0:1); renyi(rbind(counts, none = 0), c(0, 1, 2))
rarefy(counts, 5); rarefy(sites, c(2, 8)); rarefy(counts, 5, se = TRUE); rarefy(counts[1, ], 3); rarefy(counts[1:2, ], c(2, 4), se = TRUE); rarefy(counts, 500)
for (method in c("total", "max", "freq", "normalize", "range", "rank", "standardize", "pa", "chi.square", "hellinger", "log")) print(decostand(sites, method)[1:2, ], digits = 4)
decostand(counts[1:2, 1:3], "total"); decostand(counts[1:2, 1:3], "standardize"); decostand(sites, "total", MARGIN = 2)[1, ]; decostand(sites, "log", logbase = 10)[1, ]
for (method in c("manhattan", "euclidean", "canberra", "clark", "bray", "kulczynski", "jaccard", "gower", "morisita", "horn", "chord", "hellinger")) cat(method, vegdist(counts, method), vegdist(sites, method, binary = method != "morisita"), "\n")
d <- vegdist(sites, upper = TRUE); d; as.matrix(d)[1, ]; hclust(d, "average"); attributes(vegdist(sites, binary = TRUE))
