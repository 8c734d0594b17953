# The Report's tables, as a statistician would make them. It draws no chart and writes no workbook.
suppressMessages({library(survey); library(mixtools)})
people <- read.csv(commandArgs(trailingOnly = TRUE)[1])
set.seed(1)
reacted <- people$mm > 0
fit <- normalmixEM(people$mm[reacted], k = 2)
people$mixture <- replace(0 * people$mm, reacted, fit$posterior[, which.max(fit$mu)])
mode <- as.numeric(names(which.max(table(people$mm[people$mm >= 12]))))
people <- transform(
  people,
  at_10 = as.numeric(mm >= 10), at_15 = as.numeric(mm >= 15),
  mirror = (mm == mode) + 2 * (mm > mode),
  years = age + 0.5, age = factor(age), group = factor(group)
)
design <- svydesign(~cluster, strata = ~stratum, weights = ~weight, data = people, nest = TRUE)

figures <- ~ at_10 + at_15 + mirror + mixture + years
print(svymean(figures, design, deff = "replace"))
for (counted in c(~at_10, ~at_15)) print(svyciprop(counted, design))
print(confint(svyglm(at_10 ~ offset(log(years)), design, family = quasibinomial("cloglog"))))
for (grouping in c(~age, ~group)) {
  print(svyby(figures, grouping, design, svymean, deff = "replace"))
  for (counted in c(~at_10, ~at_15)) print(svyby(counted, grouping, design, svyciprop, vartype = "ci"))
}

for (terms in list("age", "group", c("age", "group"))) {
  for (family in list(gaussian(), quasipoisson(), quasibinomial())) {
    model <- svyglm(reformulate(terms, "at_10"), design, family = family)
    print(confint(model))
  }
  for (term in terms) print(regTermTest(model, term))
  risk <- reformulate(c(terms, "offset(log(years))"), "at_10")
  print(confint(svyglm(risk, design, family = quasibinomial("cloglog"))))
}
