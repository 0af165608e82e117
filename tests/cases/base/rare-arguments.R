# Missing values, recycling and rarer arguments.
s <- split(1:4, c(1, 1, 2, 2)); s[[1]] <- 0; unsplit(s, c(1, 1, 2, 2))
suppressWarnings(rowsum(1:3, c(1, NA, 1))); max.col(matrix(c(1, NA, 2, NA), 2))
median(c("b", NA, "a")); median(c("b", NA, "a", "c"), na.rm = TRUE)
pmax(c(1, NA), c("a", "b"), na.rm = TRUE); pmin(c("a", "b"), c(NA, "a"), na.rm = TRUE)
anyDuplicated(c(1, 2, 1, 2), fromLast = TRUE); duplicated(matrix(c(1, 2, 1, 2), 2), MARGIN = 2)
shQuote(c("a b", "c")); shQuote("it's $5"); strtoi("010"); strtoi("0x1A"); strtoi("010", 10); strtoi("12")
strtrim("日本語", 2); strtrim(c(a = "abc", b = NA, c = "def"), c(1, 2, 5))
sprintf("%x", -1L); sprintf("%o", -8L); bw.nrd(c(1, 1, 1, 1, 1, 5)); bw.nrd0(c(1, 1, 1, 1, 1, 5))
d <- as.Date("2020-01-01"); d[2] <- "2020/02/01"; d[3] <- NA_character_; d
tryCatch(d[1] <- "soon", error = conditionMessage)
unlist(mget(c("p", "q0"), ifnotfound = list(1, 2)))
matrix(1:4, 2)[cbind(c(0, 1), c(1, 2))]; suppressWarnings(as.numeric("--0x10"))
tryCatch(match.arg(c("x", "y"), c("a", "b"), several.ok = TRUE), error = function(e) "refused")
