y <- c(73,68,74,71,67,73,67,75,72,70,75,68,78,73,68,73,71,75,75,69)
chem <- gl(4,5); bolt <- gl(5,1,20,labels=paste0("B",1:5))
m <- aov(y~chem+bolt); summary(m); anova(m); tapply(y,chem,mean); tapply(y,list(chem,bolt),sum); TukeyHSD(m,"chem"); m$coefficients; matrix(round(resid(m),2),4,byrow=T)
