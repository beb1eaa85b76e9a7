# Run one of the engine's tests on two groups. `arguments` are those that only that test takes.
run_test <- function(test, groups, arguments, conf.level, method, var.ratio) {
  conf.level <- number(conf.level, "conf.level")
  common <- list(
    confidence_level = conf.level,
    method = method_name(method),
    var_ratio = if (!is.null(var.ratio)) number(var.ratio, "var.ratio")
  )
  reply <- ask(paste0(test, groups$suffix), c(groups$arguments, arguments, common))

  conf.int <- c(reply$low, reply$high)
  attributes(conf.int) <- list(conf.level = conf.level)
  estimate <- c(reply$mean1, reply$mean2)
  names(estimate) <- groups$means
  result <- list(
    statistic = c(t = reply$statistic),
    parameter = if (!is.na(reply$df)) c(df = reply$df),
    p.value = reply$pvalue,
    conf.int = conf.int,
    estimate = estimate,
    null.value = NULL,
    stderr = reply$stderr,
    alternative = NULL,
    method = reply$title,
    data.name = groups$data.name,
    log.p.value = reply$log_pvalue,
    n = c(reply$n1, reply$n2),
    sd = c(reply$sd1, reply$sd2),
    missing = reply$missing1 + reply$missing2 + groups$dropped,
    var.ratio = reply$var_ratio,
    cautions = as.character(reply$warnings)
  )
  if (!is.null(result$var.ratio)) {
    result$method <- paste0(result$method, " (var.ratio = ", format(result$var.ratio), ")")
  }
  if (is.null(reply$sides)) {
    result$null.value <- reply$mu
    names(result$null.value) <- groups$difference
    result$alternative <- reply$alternative
  } else {
    result$null.value <- c(low = arguments$low, high = arguments$high)
    result$alternative <- "equivalence"
    result$one.sided.p <- c(low = reply$sides[[1L]], high = reply$sides[[2L]])
  }
  class(result) <- c("bf_htest", "htest")
  result
}

print.bf_htest <- function(x, ...) {
  NextMethod()
  if (x$missing > 0) {
    cat(sprintf(
      ngettext(x$missing, "%d missing value was left out.", "%d missing values were left out."),
      x$missing
    ), "\n\n", sep = "")
  }
  invisible(x)
}

# broom's own method gives the difference only if the title is that of t.test().
tidy_test <- function(x, ...) {
  tibble::tibble(
    estimate = x$estimate[[1L]] - x$estimate[[2L]],
    estimate1 = x$estimate[[1L]],
    estimate2 = x$estimate[[2L]],
    statistic = x$statistic,
    p.value = x$p.value,
    parameter = if (is.null(x$parameter)) c(df = NA_real_) else x$parameter,
    conf.low = x$conf.int[[1L]],
    conf.high = x$conf.int[[2L]],
    method = x$method,
    alternative = x$alternative
  )
}
