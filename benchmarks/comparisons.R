# The seconds that R takes for the four models, with the design already made.
suppressMessages(library(survey))
files <- commandArgs(trailingOnly = TRUE)
people <- transform(read.csv(files[1]), positive = as.numeric(mm >= 10), group = factor(group))
design <- svydesign(~cluster, strata = ~stratum, weights = ~weight, data = people, nest = TRUE)
fits <- function() {
  for (family in list(gaussian(), quasipoisson(), quasibinomial())) {
    confint(svyglm(positive ~ group, design, family = family))
  }
  confint(svyglm(positive ~ group + offset(log(age + 0.5)), design, family = quasibinomial("cloglog")))
}
seconds <- min(replicate(2, system.time(fits())[["elapsed"]]))
write.csv(data.frame(seconds), files[2], row.names = FALSE)
