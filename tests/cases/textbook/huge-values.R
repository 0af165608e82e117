gdp<-c(2.1e12,5.4e11,8.9e13,1.2e10); mean(gdp); summary(gdp); var(gdp); pop<-c(6.7e7,1e7,3.3e8,5e5); lm(gdp~pop); t.test(pop); gdp/pop; data.frame(gdp,pop); sum(as.integer(pop)); anova(lm(gdp~pop))
