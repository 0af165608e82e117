d <- data.frame(conc=c(1.69,1.72,1.76,1.78,1.81,1.84),n=c(59,60,62,56,63,59),r=c(6,13,18,28,52,53))
m <- glm(r/n~conc,weights=n,family=binomial(link=probit),data=d); m; deviance(m); residuals(m,type="pearson"); confint(m); vcov(m)
