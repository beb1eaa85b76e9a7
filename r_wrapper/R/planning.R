bf.crit <- function(alpha, n1, n2, sd1, sd2, tails = 2, method = NULL) {
  options <- list(tails = number(tails, "tails"), method = method_name(method))
  arguments <- list(alpha = alpha, n1 = n1, n2 = n2, sd1 = sd1, sd2 = sd2)
  vectorised(arguments, function(columns, count) ask("critical_value", c(columns, options)))
}

bf.size <- function(alpha, n1, n2, var.ratio, tails = 2, method = NULL) {
  options <- list(tails = number(tails, "tails"), method = method_name(method))
  arguments <- list(alpha = alpha, n1 = n1, n2 = n2, var.ratio = var.ratio)
  vectorised(arguments, function(columns, count) {
    names(columns) <- c("alpha", "n1", "n2", "var_ratio")
    ask("true_size", c(columns, options))
  })
}

# The engine's name for each of power.bf.test()'s quantities.
plan_names <- c(
  n = "n1", n2 = "n2", delta = "delta", sd = "sd1", sd2 = "sd2", sig.level = "alpha",
  power = "power", allocation = "allocation", sd.ratio = "sd_ratio", mu = "mu"
)
plan_sides <- c(two.sided = "two-sided", one.sided = "greater", less = "less", greater = "greater")

power.bf.test <- function(n = NULL, delta = NULL, sd = 1, sig.level = 0.05, power = NULL,
                          type = "two.sample",
                          alternative = c("two.sided", "one.sided", "less", "greater"),
                          n2 = NULL, sd2 = NULL, allocation = 1, sd.ratio = 1, mu = 0,
                          method = NULL) {
  one_of(type, "two.sample", "type")
  alternative <- one_of(alternative, names(plan_sides), "alternative")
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
  reply <- solve_plan(Filter(Negate(is.null), given), plan_sides[[alternative]], method)
  # As in power.t.test(), a single given value stays single, and the answer has one for each plan.
  plan <- Map(
    function(name, field) if (length(given[[name]]) == 1L) reply[[field]][[1L]] else reply[[field]],
    names(plan_names)[1:7], plan_names[1:7]
  )
  plan <- c(plan, if (any(mu != 0)) list(mu = mu), list(
    alternative = alternative,
    note = "n and sd are of the first group, n2 and sd2 of the second",
    method = paste("Exact power calculation:", reply$title)
  ))
  structure(plan, class = c("bf_power", "power.htest"))
}

solve_plan <- function(given, alternative, method) {
  columns <- Map(setting, given, names(given))
  for (name in names(columns)[lengths(columns) == 0L | vapply(columns, anyNA, NA)]) {
    refuse("'", name, "' must not be empty or NA. Leave the quantity to solve for as NULL.")
  }
  names(columns) <- plan_names[names(columns)]
  count <- as.double(max(lengths(columns)))
  options <- list(count = count, alternative = alternative, method = method_name(method))
  ask("solve_power", c(recycle(columns, count), options))
}

# broom's own method would leave out the second group.
tidy_power <- function(x, ...) {
  tibble::as_tibble(Filter(is.numeric, unclass(x)))
}
