# read.table and its relatives on well-formed input.
str(read.csv("datasets/sonno.csv")); head(read.csv("datasets/gause.csv", row.names = 1), 2)
read.table(text = "a b\nr1 1 2\nr2 3 4")
read.table(text = "a b\nr1 1 2\nr2 3 4", row.names = NULL)
str(read.table(text = "# note\nx y z\n1 'a b' T # more\n\n2.5 \"c\\\"d\" F", header = TRUE, stringsAsFactors = TRUE))
str(read.csv(text = 'a,b,c,d\n"NA","",1e3,"x,""y""\nz"\nx,3,,w'))
str(read.csv(text = "a, b\n1 , x\n2, y")); str(read.csv(text = "a, b\n1 , x\n2, y", strip.white = TRUE))
str(read.csv2(text = "a;b\n1,5;x\n2;y")); str(read.delim(text = "a b\tc\n1\t\n2\tq"))
names(read.csv(text = "1a,a b,,a,a\n1,2,3,4,5")); names(read.csv(text = "1a,a b\n1,2", check.names = FALSE))
str(read.csv(text = "a,b,c,d\n001,2,2020-01-05,u\n002,3,2020-02-05,v", colClasses = c("character", "numeric", "Date", "factor")))
str(read.csv(text = "a,b,c\n1,2,3", colClasses = c(b = "NULL", c = "character")))
read.csv(text = "a,b\n1,-99\n?,4", na.strings = c("?", "-99"))
read.table(text = "junk\n1 2\n3 4\n5 6", skip = 1, nrows = 2, col.names = c("p", "q"))
read.table(text = "1 2 3\n4 5\n6", fill = TRUE); read.csv(text = "a,b,c\n1,2\n3,4,5")
read.table(text = "1 2\n3 4\n3 4\n3 4\n3 4\n5 6 7", flush = TRUE)
str(read.csv(text = "a,b")); str(read.csv(text = "a,b\n,x\n,y"))
str(read.table(text = "1,5\n2,5", dec = ",")); str(read.csv(text = "a,b\nx,y", as.is = "a"))
str(read.csv(text = "id,n\n3000000000,1\n2,Inf")); read.csv(text = "n,v\na,1\nb,2", row.names = "n")
read.csv(text = "1,2\n3,4", header = FALSE); read.table(text = "a|b\n1|2", sep = "|", header = TRUE)
read.csv(text = "name\nJohn Smith\nAnn Lee"); read.table(text = "a,b c\nd,e f")
read.table(text = "
   Group  Value
   'A 1'  10
   B      20
", header = TRUE)
tryCatch(read.table(text = "1 2\n3"), error = conditionMessage)
tryCatch(read.csv(text = "a\nx,1\nx,2"), error = conditionMessage)
tryCatch(read.csv(text = "a\nx", colClasses = "numeric"), error = conditionMessage)
tryCatch(read.csv("absent.csv"), warning = conditionMessage)
tryCatch(suppressWarnings(read.csv("absent.csv")), error = conditionMessage)
tryCatch(read.table(text = ""), error = conditionMessage)
str(type.convert(c("1", "2", NA), as.is = TRUE)); str(type.convert(c("a", "b"), as.is = FALSE))
str(type.convert(data.frame(a = c("1", "2"), b = c("T", "F")), as.is = TRUE))
x <- scan()
1 2 3
4

x
readLines(stdin(), n = 1)
hello there
read.table(stdin(), header = TRUE)
a b
1 2

scan(text = "a 1 b 2", what = list(n = "", v = 0)); scan(text = "1,,3", sep = ","); scan(text = "x 'y z'", what = "")
scan(text = "1 2 3\n4 5", nlines = 1); scan(text = "1 2 3", n = 2); scan(text = "a b\nc", what = "", sep = "\n")
