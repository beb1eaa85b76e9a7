# The three ways to give two groups: vectors, a formula, and summary statistics.

# `arguments` go to the engine's function, whose name ends in `suffix`. `levels` name the groups of
# a formula, and `dropped` counts the rows that were left out before the engine saw them.
new_groups <- function(arguments, data.name, suffix = "", levels = NULL, dropped = 0L) {
  groups <- list(
    arguments = arguments, data.name = data.name, suffix = suffix, dropped = dropped,
    first = "x", means = c("mean of x", "mean of y"), difference = "difference in means"
  )
  if (!is.null(levels)) {
    labels <- paste("group", levels)
    groups$first <- labels[[1L]]
    groups$means <- paste("mean in", labels)
    groups$difference <- paste("difference in means between", labels[[1L]], "and", labels[[2L]])
  }
  class(groups) <- "bf_groups"
  groups
}

refuse_one_sample <- function() {
  refuse("Two independent groups are needed. For one sample or for pairs, use t.test().")
}

label <- function(expression) {
  if (is.name(expression)) as.character(expression) else deparse1(expression)
}

vector_groups <- function(x, y, x_expression, y_expression) {
  if (inherits(x, "bf_groups")) { # From a formula method.
    return(x)
  }
  if (is.null(y)) {
    refuse_one_sample()
  }
  arguments <- list(x = numbers(x, "x"), y = numbers(y, "y"))
  if (!is.null(attributes(x))) {
    check_units(x, y)
  }
  labels <- c(label(x_expression), label(y_expression))
  arguments$group_names <- if (all(nchar(labels, "bytes") <= 40L)) enc2utf8(labels) else c("x", "y")
  new_groups(arguments, paste(labels[[1L]], "and", labels[[2L]]))
}

check_units <- function(x, y) {
  units <- function(v) attr(if (is.data.frame(v)) v[[1L]] else v, "units", exact = TRUE)
  if (!is.null(units(x)) && !is.null(units(y)) && !identical(units(x), units(y))) {
    refuse("'x' and 'y' are in different units. Convert one of them first.")
  }
}

# The model frame for a formula method's `call`, which was made in `caller`.
group_frame <- function(call, formula, data, caller) {
  if (is.matrix(data)) {
    data <- as.data.frame(data)
  }
  # Taking a subset would strip a class whose package is not loaded.
  outside <- setdiff(all.vars(formula), names(data))
  variables <- mget(outside, environment(formula), inherits = TRUE, ifnotfound = NA)
  for (table in c(list(data, variables), Filter(is.data.frame, variables))) {
    lapply(table, load_class_methods)
  }
  call <- call[c(1L, match(c("subset", "na.action"), names(call), 0L))]
  call[[1L]] <- quote(stats::model.frame)
  call$formula <- formula
  call$data <- quote(.bf_data)
  eval(call, list(.bf_data = data), caller)
}

formula_groups <- function(call, formula, data, caller) {
  frame <- group_frame(call, formula, data, caller)
  if (length(formula) == 3L && identical(formula[[3L]], 1)) {
    refuse_one_sample()
  }
  if (length(formula) != 3L || length(frame) != 2L || any(vapply(frame, NCOL, 1L) != 1L)) {
    refuse("The formula must have the form value ~ group, with one variable on each side.")
  }
  group <- factor(frame[[2L]])
  levels <- levels(group)
  if (length(levels) != 2L) {
    refuse(
      "The grouping factor must have exactly 2 levels, but '", names(frame)[[2L]], "' has ",
      length(levels), if (length(levels) %in% 1:10) paste0(": ", quoted(levels)), ".",
      if (length(levels) > 2L) " Choose two with 'subset'."
    )
  }
  samples <- split(numbers(frame[[1L]], names(frame)[[1L]]), group)
  new_groups(
    list(x = samples[[1L]], y = samples[[2L]], group_names = enc2utf8(levels)),
    data.name = paste(names(frame), collapse = " by "),
    levels = levels,
    dropped = length(attr(frame, "na.action")) + sum(is.na(group))
  )
}

summary_groups <- function(mean1, sd1, n1, mean2, sd2, n2) {
  statistics <- list(mean1 = mean1, sd1 = sd1, n1 = n1, mean2 = mean2, sd2 = sd2, n2 = n2)
  statistics <- Map(number, statistics, names(statistics))
  shown <- vapply(statistics, format, "")
  described <- sprintf("mean %s, SD %s, n %s", shown[c(1L, 4L)], shown[c(2L, 5L)], shown[c(3L, 6L)])
  new_groups(statistics, paste0("x (", described[[1L]], ") and y (", described[[2L]], ")"),
    suffix = "_from_stats"
  )
}
