A<-matrix(c(2,1,-1,-3,-1,2,-2,1,2),3,byrow=T);b<-c(8,-11,-3)
solve(A,b);solve(A);det(A)
A%*%solve(A)
t(A)%*%A
A^2;diag(A);A*diag(3)
