y <- c(58.5,59.5,77.8,80.9,84,83.6,70.1,68.3,69.8,69.8,56,54.5,50.7,49.3,63.8,65.8,56.6,57.5,77.8,79.2,69.9,69.2,62.1,64.5)
cage <- gl(3,8); fem <- gl(4,2,24); summary(aov(y~cage/fem)); summary(aov(y~cage+Error(cage:fem))); s <- summary(aov(y~cage+fem%in%cage)); s[[1]]$"Mean Sq"; s[[1]][1,3]/s[[1]][2,3]; s[[1]][["Pr(>F)"]][1]; unlist(s)[1:4]
