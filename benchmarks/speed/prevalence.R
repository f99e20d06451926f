# WHO's prevalence table with R's survey package, by the calls that WHO's anthro package makes for it.
# Arguments: the scored children, and the file to write. Prints the version, and the table's wall-clock and CPU seconds.
suppressMessages(library(survey))
options(survey.lonely.psu = "adjust")
paths <- commandArgs(trailingOnly = TRUE)
children <- read.csv(paths[1], check.names = FALSE, na.strings = "", stringsAsFactors = TRUE)
variables <- grep(".", names(children), fixed = TRUE, value = TRUE)  # indicator.statistic

start <- proc.time()
design <- svydesign(ids = ~cluster, strata = ~stratum, weights = ~weight, data = children, nest = TRUE)
freedom <- degf(design)
rows <- list()
for (by in c("all", "age_group", "sex", "age_group_sex", "state")) for (variable in variables) {
  each <- function(statistic, ...) svyby(reformulate(variable), reformulate(by), design, statistic, ...)
  means <- each(svymean, na.rm = TRUE)
  if (endsWith(variable, ".mean")) {
    limits <- confint(means, df = freedom)
    sd <- sqrt(coef(each(svyvar, na.rm = TRUE)))
  } else {
    limits <- suppressWarnings(each(svyciprop, vartype = "ci", method = "logit", df = freedom))[, c("ci_l", "ci_u")]
    sd <- NA
  }
  rows[[length(rows) + 1]] <- data.frame(
    variable, by, group = means[[by]], estimate = coef(means), se = SE(means), low = limits[, 1], high = limits[, 2], sd
  )
}
used <- proc.time() - start

write.csv(do.call(rbind, rows), paths[2], row.names = FALSE)
cat(format(packageVersion("survey")), used[["elapsed"]], used[["user.self"]] + used[["sys.self"]])
