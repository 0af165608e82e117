X <- cbind(1,c(7,3,3,4,6,7,2,7),c(560,220,340,80,150,330,110,210)); y <- c(16.68,11.5,12.03,14.88,13.75,18.11,8,17.83)
XtX <- t(X)%*%X; XtX; solve(XtX); b <- solve(XtX)%*%t(X)%*%y; b; H <- X%*%solve(XtX)%*%t(X); round(diag(H),3)
s2 <- t(y-X%*%b)%*%(y-X%*%b)/5; s2; sqrt(diag(c(s2)*solve(XtX))); det(XtX); eigen(XtX)$values
