x1<-c(-1,-1,1,1,0,0,0,1.414,-1.414,0,0); x2<-c(-1,1,-1,1,0,0,0,0,0,1.414,-1.414); y<-c(76.5,77,78,79.5,79.9,80.3,80,78.4,75.6,78.5,77)
m<-lm(y~x1*x2+I(x1^2)+I(x2^2)); b<-coef(m); round(b,3); B<-matrix(c(b[4],b[6]/2,b[6]/2,b[5]),2); -solve(B,b[2:3])/2; eigen(B)$val; g<-seq(-1,1,.5); z<-outer(g,g,function(a,b) predict(m,data.frame(x1=a,x2=b))); contour(g,g,z); round(z,1)
