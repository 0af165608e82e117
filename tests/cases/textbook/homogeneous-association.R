n<-c(911,538,44,456,3,43,2,279)
d<-expand.grid(mar=c("yes","no"),cig=c("yes","no"),alc=c("yes","no"))
g<-glm(n~(alc+cig+mar)^2,poisson,d);round(fitted(g),1)
drop1(g,test="Chisq")
s<-glm(n~alc*cig*mar,poisson,d);s
anova(g,s,test="LRT")
