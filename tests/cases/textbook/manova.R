Y<-cbind(tear=c(6.5,6.2,5.8,6.5,6.9,7.2,6.9,6.1),gloss=c(9.5,9.9,9.6,9.6,9.1,10,9.9,9.5)); rate<-gl(2,4); f<-manova(Y~rate); summary(f); summary(f)$SS; summary.aov(f); coef(f)
