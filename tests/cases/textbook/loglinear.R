d <- as.data.frame(HairEyeColor); m0 <- glm(Freq~Hair+Eye+Sex,poisson,d); m1 <- update(m0,.~.+Hair:Eye)
anova(m0,m1,test="Chisq"); AIC(m0,m1); round(xtabs(fitted(m1)~Hair+Eye,d),1); drop1(m1,test="Chisq")
