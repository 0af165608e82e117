ad<-c(1,3,2,1,3);cars<-c(14,24,18,17,27)
m<-lm(cars~ad)
m
summary(m)
sum(m$residuals);sum((m$fitted-mean(cars))^2)
confint(m,"ad")
