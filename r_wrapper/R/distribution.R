# `at` is a list of the first argument, under the name that the user knows it by.
distribution <- function(quantity, at, n1, n2, var.ratio) {
  arguments <- c(at, list(n1 = n1, n2 = n2, var.ratio = var.ratio))
  vectorised(arguments, step = 1e4, function(columns, count) {
    names(columns) <- c("at", "n1", "n2", "var_ratio")
    ask("distribution", c(columns, list(quantity = quantity, count = count)))
  })
}

# The engine's name for a tail, from its names for the lower and upper tails and then their logs.
tail_name <- function(quantities, lower.tail, log.p) {
  quantities[[2L - flag(lower.tail, "lower.tail") + 2L * flag(log.p, "log.p")]]
}

dbehrens <- function(x, n1, n2, var.ratio, log = FALSE) {
  distribution(if (flag(log, "log")) "logpdf" else "pdf", list(x = x), n1, n2, var.ratio)
}

pbehrens <- function(q, n1, n2, var.ratio, lower.tail = TRUE, log.p = FALSE) {
  quantity <- tail_name(c("cdf", "sf", "logcdf", "logsf"), lower.tail, log.p)
  distribution(quantity, list(q = q), n1, n2, var.ratio)
}

qbehrens <- function(p, n1, n2, var.ratio, lower.tail = TRUE, log.p = FALSE) {
  quantity <- tail_name(c("ppf", "isf", "ilogcdf", "ilogsf"), lower.tail, log.p)
  distribution(quantity, list(p = p), n1, n2, var.ratio)
}

rbehrens <- function(n, n1, n2, var.ratio) {
  size <- if (length(n) == 1L) trunc(number(n, "n")) else length(n)
  if (size < 0 || size > .Machine$integer.max) {
    refuse("'n' must be the number of values to draw, from 0 to ", .Machine$integer.max, ".")
  }
  parameters <- list(n1 = n1, n2 = n2, var.ratio = var.ratio)
  if (size > 0 && (anyNA(parameters, recursive = TRUE) || any(lengths(parameters) == 0L))) {
    caution("NAs produced. A parameter is missing.")
  }
  vectorised(parameters, step = 1e6, count = size, function(columns, count) {
    names(columns) <- c("n1", "n2", "var_ratio")
    # The engine's generator is seeded from R's, so set.seed() and parallel streams govern it.
    seed <- floor(stats::runif(4L) * 2^32)
    ask("random", c(columns, list(seed = seed, count = count)))
  })
}
