# Every built-in data set has R's structure and figures.
digest <- function(x) if (is.list(x)) sum(sapply(x, digest)) else if (is.character(x)) sum(nchar(x) * seq_along(x), na.rm = TRUE) else sum(as.numeric(x) * seq_along(x), na.rm = TRUE)
library(MASS); library(carData)
sets <- c(
  "airquality", "Animals", "anorexia", "anscombe", "attitude", "beaver1", "beaver2", "birthwt", "BOD", "cars",
  "Cars93", "cats", "ChickWeight", "chickwts", "CO2", "Davis", "discoveries", "DNase", "Duncan", "esoph",
  "eurodist", "faithful", "Formaldehyde", "geyser", "HairEyeColor", "hills", "immer", "Indometh", "infert",
  "InsectSprays", "iris", "islands", "LakeHuron", "LifeCycleSavings", "Loblolly", "longley", "lynx", "mammals",
  "menarche", "morley", "mtcars", "nhtemp", "Nile", "npk", "oats", "Orange", "OrchardSprays", "painters",
  "penguins", "PlantGrowth", "precip", "pressure", "Prestige", "Puromycin", "quakes", "quine", "rivers",
  "rock", "sleep", "stack.loss", "stackloss", "state.abb", "state.area", "state.center", "state.division",
  "state.name", "state.region", "state.x77", "survey", "swiss", "Theoph", "Titanic", "ToothGrowth", "trees",
  "UCBAdmissions", "USArrests", "UScitiesD", "USJudgeRatings", "USPersonalExpenditure", "VADeaths", "volcano",
  "warpbreaks", "whiteside", "women", "WorldPhones"
)
for (name in sets) {
  x <- get(name)
  cat(name, class(x), dim(x), length(x), format(digest(x), digits = 12), digest(c(names(x), rownames(x), '')), '\n')
  if (is.data.frame(x)) cat(sapply(x, function(v) paste(c(class(v), head(levels(v), 4)), collapse = ':')), '\n') else cat(typeof(x), '\n')
}
str(iris); str(CO2); head(mtcars, 3); HairEyeColor; VADeaths; head(precip); head(state.x77, 2); str(BOD)
data(women); ls()
