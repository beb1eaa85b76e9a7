bf.crit <- function(alpha, n1, n2, sd1, sd2, tails = 2, method = NULL) {
  options <- list(tails = number(tails, "tails"), method = method_name(method))
  arguments <- list(alpha = alpha, n1 = n1, n2 = n2, sd1 = sd1, sd2 = sd2)
  vectorised(arguments, step = 200, function(columns, count) {
    ask("critical_value", c(columns, options))
  })
}

bf.size <- function(alpha, n1, n2, var.ratio, tails = 2, method = NULL) {
  options <- list(tails = number(tails, "tails"), method = method_name(method))
  arguments <- list(alpha = alpha, n1 = n1, n2 = n2, var.ratio = var.ratio)
  vectorised(arguments, step = 50, function(columns, count) {
    names(columns) <- c("alpha", "n1", "n2", "var_ratio")
    ask("true_size", c(columns, options))
  })
}

# The engine's name for each of power.bf.test()'s quantities.
plan_names <- c(
  n = "n1", n2 = "n2", delta = "delta", sd = "sd1", sd2 = "sd2", sig.level = "alpha",
  power = "power", allocation = "allocation", sd.ratio = "sd_ratio", mu = "mu"
)

power.bf.test <- function(n = NULL, delta = NULL, sd = 1, sig.level = 0.05, power = NULL,
                          type = "two.sample",
                          alternative = c("two.sided", "one.sided", "less", "greater"),
                          n2 = NULL, sd2 = NULL, allocation = 1, sd.ratio = 1, mu = 0,
                          method = NULL, strict = TRUE) {
  one_of(type, "two.sample", "type")
  if (!flag(strict, "strict")) {
    refuse("'strict' must be TRUE: exact two-sided power always counts both tails.")
  }
  alternative <- one_of(alternative, names(engine_sides), "alternative")
  if (!is.null(n2) && !missing(allocation)) {
    refuse("Give 'n2' or 'allocation', not both.")
  }
  if (!is.null(sd2) && !missing(sd.ratio)) {
    refuse("Give 'sd2' or 'sd.ratio', not both.")
  }
  given <- list(
    n = n, n2 = n2, delta = delta, sd = sd, sd2 = sd2, sig.level = sig.level, power = power,
    allocation = allocation, sd.ratio = sd.ratio, mu = mu
  )
  replies <- solve_plans(Filter(Negate(is.null), given), engine_sides[[alternative]], method)
  plan <- Map(function(name, field) {
    values <- gather(replies, field)
    # As in power.t.test(), a value that was given once for all rows is shown once.
    if (length(given[[name]]) == 1L && all(values == values[[1L]])) values[[1L]] else values
  }, names(plan_names)[1:7], plan_names[1:7])
  plan <- c(plan, if (any(mu != 0)) list(mu = mu), list(
    alternative = alternative,
    note = "n and sd are of the first group, n2 and sd2 of the second",
    method = paste("Exact power calculation:", replies[[1L]]$title)
  ))
  structure(plan, class = c("bf_power", "power.htest"))
}

solve_plans <- function(given, alternative, method) {
  columns <- Map(setting, given, names(given))
  for (name in names(columns)[lengths(columns) == 0L | vapply(columns, anyNA, NA)]) {
    refuse("'", name, "' must not be empty or NA. Leave the quantity to solve for as NULL.")
  }
  names(columns) <- plan_names[names(columns)]
  options <- list(alternative = alternative, method = method_name(method))
  in_steps(seq_len(max(lengths(columns))), step = 1, function(row) {
    ask("solve_power", c(take_rows(columns, row), options))
  })
}

# broom's own method would leave out the second group.
tidy_power <- function(x, ...) {
  tibble::as_tibble(Filter(is.numeric, unclass(x)))
}
