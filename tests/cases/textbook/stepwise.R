null <- lm(Fertility~1,swiss); full <- lm(Fertility~.,swiss)
step(null,scope=list(lower=null,upper=full),direction="both"); step(full,k=log(47),trace=FALSE)
