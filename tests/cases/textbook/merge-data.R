a<-data.frame(id=c(3,1,2),score=c(71.5,88,93.25));b<-data.frame(id=2:4,grp=c("t","c","t"))
merge(a,b);merge(a,b,all=TRUE)
a$z<-scale(a$score);a
str(a)
summary(a)
within(b,{k<-id^2;rm(grp)})
colSums(is.na(merge(a,b,all=T)))
unlist(b[1,]);as.list(b);data.matrix(b)
