str(c(3e9,2)); str(c(1e5,2)); str(c(123456,2)); str(c(1e10,2.5)); str(c(100000,200000,3)); str(c(1234567,2)); str(c(1e-5,2)); str(data.frame(a=numeric(),b=character(),f=factor(character()))); str(data.frame(a=1,b="x",l=TRUE,f=factor("a"),d=Sys.Date()-Sys.Date()));str(data.frame(a=c(3e9,2)))
str(c(1.5, 123.456)); str(c(0, 123456789012, 1.23)); str(c(0.001234, 12.5, NA))
