# The exercises of chapters 4 and 5.

# Section 4.4. A four-sided die shows 1, 2 and 3 with probabilities 1/3, 1/4 and 1/6.
p <- c(1/3, 1/4, 1/6)
p[4] <- 1 - sum(p)
p[4]
events <- list(odd = c(1, 3), not.odd = c(2, 4), not.three = c(1, 2, 4), two.or.odd = 1:3)
sapply(events, function(faces) sum(p[faces]))
# Two events are incompatible if they share no face.
pairs <- combn(names(events), 2)
pairs[, apply(pairs, 2, function(pair) length(intersect(events[[pair[1]]], events[[pair[2]]])) == 0)]

# Section 4.5. Ten tosses have 2^10 outcomes, and the probability of one depends only on its number of heads (T).
2^10
chance <- function(tosses, p) prod(ifelse(strsplit(tosses, "")[[1]] == "T", p, 1 - p))
sapply(c("TTCTCCTCCC", "CCCCCCTTTT"), chance, p = 0.4)
0.4^4 * 0.6^6

# Section 4.7. A guess among five answers scores 1 if right and -1/4 if wrong: its expected value and variance.
score <- c(1, -0.25); odds <- c(1, 4) / 5
c(expected = sum(score * odds), variance = sum(score^2 * odds))

# Chapter 5. The Gini-Simpson index of each territory.
plants <- rbind(A = c(0.2, 0.3, 0.5), B = c(0.3, 0.35, 0.35), C = c(0.1, 0.2, 0.7), D = c(0.4, 0, 0.6))
1 - rowSums(plants^2)
