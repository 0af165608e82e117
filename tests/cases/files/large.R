# A large file whose last rows are unusual reads as a small one does.
f <- tempfile(); n <- 1e4; base <- paste(1:n, strrep("a", 100), (1:n)/4, sep=",")
t <- function(row) { writeLines(c("a,b,c", base, row, "7,z,1"), f); d <- read.csv(f); cat(row, "|", sapply(d, class), nrow(d), "|", paste(d[n+1,]), is.na(d[n+1,]), "\n") }
t('1,"NA",2'); t('1,,'); t('1,x,Inf'); t('1,a"b"c,2'); t('"1","x","2"'); t('1,x,abc'); t('-2147483648,x,1'); t('1,x')
t('1,"two\nlines",2'); t('NA,NA,NA')
