f <- function(x) x^2/3
integrate(f,-1,2); P = integrate(f,lower=0,upper=1); P$value
E <- integrate(function(x) x*f(x),-1,2)$value; cat("Mean",E,"Var",integrate(function(x) x^2*f(x),-1,2)$val-E^2)
integrate(function(x) 20000/x^3,100,Inf); print(integrate(function(x) 2*exp(-2*x),1,3)[1])
