# Section 6.3: comparing several groups at once.

# Tomato plants of high and low vitality under no fertiliser, bacteria and chemicals.
high <- c(25, 33, 50)
low <- c(20, 30, 30)
prop.test(high, high + low)

# Three separate tests at 5% would raise a false alarm this often.
1 - (1 - 0.05)^3

# For a measured response the overall test is the analysis of variance. The notes do not give
# their tomato data, so these flavonoid concentrations are simulated stand-ins.
set.seed(1)
plants <- expand.grid(plant = 1:30, treatment = c("ctrl", "bat", "fert"), water = c("low", "normal"))
effect <- c(ctrl = 0, bat = 0.8, fert = 0.4)[plants$treatment] + 0.5 * (plants$water == "normal")
plants$flavonoids <- 5 + effect + rnorm(nrow(plants))
boxplot(flavonoids ~ treatment, plants)

# By hand: the total deviance splits into a part between the groups and a part within them.
group_means <- ave(plants$flavonoids, plants$treatment)
between <- sum((group_means - mean(plants$flavonoids))^2)
within <- sum((plants$flavonoids - group_means)^2)
ratio <- (between / 2) / (within / (nrow(plants) - 3))
c(between = between, within = within, F = ratio)
pf(ratio, 2, nrow(plants) - 3, lower.tail = FALSE)

# The same in one line, then its condition of equal variances, and which means differ.
one_way <- aov(flavonoids ~ treatment, plants)
summary(one_way)
bartlett.test(flavonoids ~ treatment, plants)
TukeyHSD(one_way)

# Two ways, with the interaction and without it.
summary(aov(flavonoids ~ treatment * water, plants))
summary(aov(flavonoids ~ treatment + water, plants))
