d <- expand.grid(sub=factor(1:3),main=factor(c("I","II")),rep=factor(1:3))
d$y <- c(30.1,35.2,37.7,34.3,41.9,38.4,28.6,32.1,40.8,31.2,36.6,42.3,31.4,37.5,41.1,35.9,40.2,39.7)
summary(aov(y~main*sub+Error(rep/main),d)); summary(aov(y~rep+main*sub+Error(rep:main),d))
