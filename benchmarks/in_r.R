# The seconds that R takes on data already in memory, for the job that the data name.
suppressMessages({library(survey); library(mixtools)})
files <- commandArgs(trailingOnly = TRUE)
people <- transform(read.csv(files[1]), positive = as.numeric(mm >= 10), group = factor(group))
design_of <- function() svydesign(~cluster, strata = ~stratum, weights = ~weight, data = people, nest = TRUE)
timed <- function(work) system.time(work)[["elapsed"]]

# Its start is random, and so is its time. A normal mixture cannot hold the zeros.
mixture <- function(mm) median(replicate(5, timed(normalmixEM(mm[mm > 0], k = 2))))
four_models <- function(design) {
  for (family in list(gaussian(), quasipoisson(), quasibinomial())) {
    confint(svyglm(positive ~ group, design, family = family))
  }
  confint(svyglm(positive ~ group + offset(log(age + 0.5)), design, family = quasibinomial("cloglog")))
}
seconds <- switch(
  people$job[1],
  survey = median(replicate(3, timed(svyby(~positive, ~group, design_of(), svyciprop, vartype = "ci")))),
  comparison = {design <- design_of(); timed(four_models(design))},
  reactions = mixture(head(people$mm[people$mm > 0], 20000)),
  readings = mixture(head(people$mm, 20000))
)
write.csv(data.frame(seconds), files[2], row.names = FALSE)
