p=1/6; q=1-p; P=c(q^2,2*p*q,p^2); F=cumsum(P)
print(rbind(x=0:2,P,F)); cat("F(x)=",F,sep="  "); plot(stepfun(0:2,c(0,F)),verticals=FALSE)
