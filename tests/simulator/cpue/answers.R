# Writes answers.json: R's answers on the bundled example. Run from the project's root:
# Rscript tests/simulator/cpue/answers.R
library(mgcv)
all <- read.csv("scenarios/bundled/logbook-simulated.csv", comment.char = "#")
names(all)[6:7] <- c("catch", "effort")
all <- transform(all, year = as.integer(substr(date, 1, 4)), month = as.integer(substr(date, 6, 7)), vessel = factor(vessel))
caught <- all[all$catch > 0, ]
ends <- list(month = c(0.5, 12.5))

answer <- function(terms, family = "lognormal") {
  smooth <- grepl("s\\(", terms)
  fit <- function(response, data, kind) {
    f <- as.formula(paste(response, "~", terms))
    if (smooth) gam(f, kind, data, method = "REML", knots = ends) else glm(f, kind, data)
  }
  m <- fit("log(catch / effort)", caught, gaussian())
  p <- if (family == "delta") fit("catch > 0", all, binomial())
  records <- if (family == "delta") all else caught
  index <- sapply(sort(unique(all$year)), function(y) {
    new <- transform(records, year = y)
    chance <- if (is.null(p)) 1 else predict(p, new, type = "response")
    mean(chance * exp(predict(m, new) + summary(m)$dispersion / 2))
  })
  numbers <- function(x) paste(signif(x, 8), collapse = ", ")
  f <- if (smooth) NULL else head(anova(lm(formula(m), caught))[["F value"]], -1)
  sprintf(
    '{"formula": "%s", "family": "%s", "n": %d, "bic": %s, "deviance_explained": %s, "edf": %s, "f": [%s],\n "index": [%s]}',
    gsub('"', "'", terms), family, nrow(records), numbers(BIC(m) + if (is.null(p)) 0 else BIC(p)),
    numbers(1 - m$deviance / m$null.deviance), numbers(nrow(caught) - m$df.residual), if (smooth) "" else numbers(f),
    numbers(index)
  )
}

answers <- suppressWarnings(c(
  answer("factor(year) + factor(month) * vessel + sst + I(sst^2) + lon * lat"),
  answer("factor(year) + vessel:sst + log(effort) + lon:lat"),
  answer("factor(year) * lat + sqrt(sst)"),
  answer("factor(year) + vessel + lon + lat", "delta"),
  answer('factor(year) + s(month, bs = "cc") + s(sst, k = 6) + s(lon) + s(lat) + s(vessel, bs = "re")'),
  answer("factor(year) + factor(month) + s(sst) + s(lon, lat)"),
  answer("factor(year) + s(sst) + s(lon, lat)", "delta"),
  answer('s(year) + s(sst, bs = "cc")')
))
writeLines(c("[", paste(answers, collapse = ",\n"), "]"), "tests/simulator/cpue/answers.json")
