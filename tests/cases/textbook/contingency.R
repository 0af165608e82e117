tab <- matrix(c(120,90,40,110,95,45),nrow=2,byrow=T,dimnames=list(Gender=c("Male","Female"),Party=c("Rep","Dem","Ind")))
tab; addmargins(tab); t <- chisq.test(tab); t; t$expected; round(t$residuals,2); t$stdres; t$statistic; t$p.value; t$parameter
prop.table(tab,1); margin.table(tab,2); as.table(tab); summary(as.table(tab)); outer(rowSums(tab),colSums(tab))/sum(tab)
