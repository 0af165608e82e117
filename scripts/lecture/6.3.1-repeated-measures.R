# Section 6.3.1: repeated measures. Ten subjects, under one of two treatments, recorded their
# hours of sleep on three days. The table is built in; it is datasets/sonno.csv.
sonno$giorno <- factor(sonno$giorno)
sonno$soggetto <- factor(sonno$soggetto)

# Ignoring the subjects treats thirty values as independent, which they are not.
summary(aov(ore ~ giorno, data = sonno))

# With the subjects as a second factor, their differences leave the residual.
summary(aov(ore ~ giorno + soggetto, data = sonno))

# Error() says the same more plainly: one stratum between subjects and one within them.
# (The notes print `giorno>Error(...)`, for `giorno+Error(...)`.)
summary(aov(ore ~ giorno + Error(soggetto / giorno), data = sonno))

# The treatment varies between subjects only. Against the wrong residual it seems to do nothing;
summary(aov(ore ~ trattamento, data = sonno))

# against the variation between subjects, it is significant.
summary(aov(ore ~ trattamento + Error(soggetto), data = sonno))

# The whole design: treatment between subjects; day and its interaction with treatment within.
summary(aov(ore ~ trattamento * giorno + Error(soggetto / giorno), data = sonno))
