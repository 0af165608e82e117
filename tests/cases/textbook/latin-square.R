rows <- factor(rep(1:4,each=4)); cols <- factor(rep(1:4,4)); trt <- c("C","D","A","B","B","C","D","A","A","B","C","D","D","A","B","C")
y <- c(10,14,7,8,7,18,11,8,5,10,11,9,10,10,12,14); d <- data.frame(rows,cols,trt,y)
str(d); anova(lm(y~rows+cols+trt,d)); xtabs(y~rows+cols,d); summary(d); matrix(trt,4,4,byrow=TRUE); noquote(matrix(trt,4))
