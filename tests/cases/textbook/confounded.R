d<-expand.grid(A=factor(0:1),B=factor(0:1),C=factor(0:1),rep=1:2)
d$y<-c(25,36,18,31,28,32,19,30,27,32,23,29,26,35,20,33)
d$block<-factor(paste(d$rep,(as.numeric(d$A)+as.numeric(d$B)+as.numeric(d$C))%%2))
a<-aov(y~block+A*B*C,d);a
summary(a)
summary(aov(y~A*B*C+Error(block),d))
coef(lm(y~block+A*B*C,d))
