s <- unlist(strsplit("MMFFFMFFMMMMFMFF","")); r <- rle(s); r
n1 <- sum(s=="M"); n2 <- sum(s=="F"); R <- length(r$lengths)
mu <- 2*n1*n2/(n1+n2)+1; v <- (mu-1)*(mu-2)/(n1+n2-1); c(R=R,mu=mu,z=(R-mu)/sqrt(v))
