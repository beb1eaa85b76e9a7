bf.tost <- function(x, ...) {
  UseMethod("bf.tost")
}

bf.tost.default <- function(x, y, low, high, conf.level = 0.9, method = NULL, var.ratio = NULL,
                            ...) {
  refuse_unused(...)
  groups <- vector_groups(x, y, substitute(x), substitute(y))
  test_equivalence(groups, low, high, conf.level, method, var.ratio)
}

bf.tost.formula <- function(formula, data = NULL, low, high, subset, na.action, ...) {
  groups <- formula_groups(match.call(), formula, data, parent.frame())
  bf.tost.default(x = groups, y = NULL, low = low, high = high, ...)
}

bf.sumtost <- function(mean1, sd1, n1, mean2, sd2, n2, low, high, conf.level = 0.9, method = NULL,
                       var.ratio = NULL) {
  groups <- summary_groups(mean1, sd1, n1, mean2, sd2, n2)
  test_equivalence(groups, low, high, conf.level, method, var.ratio)
}

test_equivalence <- function(groups, low, high, conf.level, method, var.ratio) {
  arguments <- list(low = number(low, "low"), high = number(high, "high"))
  result <- run_test("equivalence_test", groups, arguments, conf.level, method, var.ratio)
  result$method <- paste("Equivalence by two one-sided tests:", result$method)
  result
}

bf.noninf <- function(x, ...) {
  UseMethod("bf.noninf")
}

bf.noninf.default <- function(x, y, margin, better = c("higher", "lower"), conf.level = 0.95,
                              method = NULL, var.ratio = NULL, ...) {
  refuse_unused(...)
  groups <- vector_groups(x, y, substitute(x), substitute(y))
  test_noninferiority(groups, margin, better, conf.level, method, var.ratio)
}

bf.noninf.formula <- function(formula, data = NULL, margin, better = c("higher", "lower"), subset,
                              na.action, ...) {
  groups <- formula_groups(match.call(), formula, data, parent.frame())
  bf.noninf.default(x = groups, y = NULL, margin = margin, better = better, ...)
}

bf.sumnoninf <- function(mean1, sd1, n1, mean2, sd2, n2, margin, better = c("higher", "lower"),
                         conf.level = 0.95, method = NULL, var.ratio = NULL) {
  groups <- summary_groups(mean1, sd1, n1, mean2, sd2, n2)
  test_noninferiority(groups, margin, better, conf.level, method, var.ratio)
}

test_noninferiority <- function(groups, margin, better, conf.level, method, var.ratio) {
  better <- one_of(better, c("higher", "lower"), "better")
  arguments <- list(margin = number(margin, "margin"), better = better)
  result <- run_test("noninferiority_test", groups, arguments, conf.level, method, var.ratio)
  result$method <- paste0(
    "Non-inferiority of ", groups$first, " (", better, " is better): ", result$method
  )
  result
}
