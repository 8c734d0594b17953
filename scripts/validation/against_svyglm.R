# R's answers for against_svyglm.py: Rscript against_svyglm.R IN.csv OUT.csv
suppressMessages(library(survey))
options(survey.lonely.psu = "adjust")
files <- commandArgs(trailingOnly = TRUE)
everyone <- read.csv(files[1], na.strings = "nan")
everyone$positive <- as.numeric(everyone$size >= 10)
everyone$mirror <- sign(everyone$size - 17) + 1
everyone$first <- factor(everyone$positive)
everyone$second <- factor(as.numeric(everyone$second >= 10))
population <- data.frame(home = c("farm", "town", "village"), Freq = c(2000, 5000, 3000))

coefficient <- function(formula, design, family, name) {
  fit <- svyglm(formula, design, family = family, control = list(epsilon = 1e-15, maxit = 200))
  c(coef(fit)[[name]], confint(fit)[name, ])
}
prevalence <- function(design) {
  found <- svyciprop(~positive, design, method = "xlogit")
  c(coef(found)[[1]], confint(found))
}
compared <- function(terms, design) {
  formula <- reformulate(terms, "positive")
  by_age <- reformulate(c(terms, "offset(log(age))"), "positive")
  list(
    difference = coefficient(formula, design, gaussian(), "groupb"),
    prevalence_ratio = exp(coefficient(formula, design, quasipoisson(), "groupb")),
    odds_ratio = exp(coefficient(formula, design, quasibinomial(), "groupb")),
    risk_ratio = exp(coefficient(by_age, design, quasibinomial("cloglog"), "groupb"))
  )
}

answers <- NULL
for (name in unique(everyone$design)) {
  people <- everyone[everyone$design == name, ]
  drawn <- function(strata = ~stratum, ...) {
    design <- svydesign(~cluster, strata = strata, weights = ~weight, nest = TRUE, data = people, ...)
    subset(design, !is.na(size))
  }
  design <- drawn()
  cloglog <- quasibinomial("cloglog")
  rounds <- drawn(~interaction(year, stratum))
  trend <- positive ~ I(year - max(year)) + offset(log(age))
  standard <- svystandardize(design, ~home, ~group, population$Freq)
  kappa <- svykappa(~first + second, design)
  found <- c(
    crude = compared("group", design),
    adjusted = compared(c("group", "age", "home"), design),
    mirror = list(
      difference = coefficient(mirror ~ group, design, gaussian(), "groupb"),
      prevalence_ratio = exp(coefficient(mirror ~ group, design, quasipoisson(), "groupb"))
    ),
    risk = list(
      one = -expm1(-exp(coefficient(positive ~ offset(log(age)), design, cloglog, 1))),
      latest = -expm1(-exp(coefficient(trend, rounds, cloglog, 1))),
      decline = -expm1(coefficient(trend, rounds, cloglog, 2))[c(1, 3, 2)]
    ),
    standardised = list(
      All = prevalence(postStratify(design, ~home, population)),
      a = prevalence(subset(standard, group == "a")),
      b = prevalence(subset(standard, group == "b"))
    ),
    kappa = list(All = coef(kappa)[[1]] + c(0, -1, 1) * qt(0.975, degf(design)) * SE(kappa)[[1]]),
    fpc = list(All = prevalence(drawn(fpc = ~in_stratum))),
    fpc = compared("group", drawn(fpc = ~in_stratum))
  )
  figures <- setNames(data.frame(do.call(rbind, lapply(found, unname))), c("value", "lower", "upper"))
  answers <- rbind(answers, data.frame(design = name, quantity = names(found), figures))
}
write.csv(answers, files[2], row.names = FALSE, quote = FALSE)
