# From R's types to plain doubles and strings. Whether a value is in range is the engine's business.

# These classes look like plain doubles, and give wrong numbers, until their package is loaded.
class_packages <- c(integer64 = "bit64", haven_labelled_spss = "haven")

load_class_methods <- function(x) {
  for (package in class_packages[names(class_packages) %in% oldClass(x)]) {
    if (!requireNamespace(package, quietly = TRUE)) {
      refuse("These data need the ", package, " package. Run: install.packages(\"", package, "\")")
    }
  }
}

numbers <- function(x, name) {
  if (!is.object(x) && (is.numeric(x) || is.logical(x))) {
    return(as.double(x))
  }
  if (is.object(x) && NCOL(x) != 1L) {
    refuse("'", name, "' must be one column of numbers, but has ", NCOL(x), " columns.")
  }
  if (is.data.frame(x)) numbers(x[[1L]], name) else classed_numbers(x, name)
}

classed_numbers <- function(x, name) {
  load_class_methods(x)
  if (!(is.numeric(x) || is.logical(x) || inherits(x, "difftime"))) {
    refuse("'", name, "' must be numeric, not ", class(if (is.array(x)) c(x) else x)[[1L]], ".")
  }
  if (inherits(x, "integer64") && any(abs(x) >= 2^53, na.rm = TRUE)) {
    refuse(
      "'", name, "' holds a whole number with too many digits to use exactly. ",
      "Subtract a constant from both groups first."
    )
  }
  values <- as.double(if (inherits(x, "haven_labelled")) unclass(x) else x)
  values[is.na(x)] <- NA_real_ # A class may have missing codes of its own, as SPSS data do.
  values
}

# `numbers` for a setting, where TRUE is a slip, such as an argument in the wrong position.
setting <- function(x, name) {
  if (is.logical(x) && !all(is.na(x))) {
    refuse("'", name, "' must be numeric, not logical.")
  }
  if (!is.null(attr(x, "units", exact = TRUE))) {
    refuse("'", name, "' must be a plain number, in the units of the data.")
  }
  numbers(x, name)
}

number <- function(x, name) {
  if (!is.double(x) || !is.null(attributes(x))) {
    x <- setting(x, name)
  }
  if (length(x) != 1L || is.na(x)) {
    refuse("'", name, "' must be a single number.")
  }
  x
}

flag <- function(x, name) {
  if (!(is.logical(x) || is.numeric(x)) || length(x) != 1L || is.na(x)) {
    refuse("'", name, "' must be TRUE or FALSE.")
  }
  as.logical(x)
}

is_string <- function(x) {
  is.character(x) && length(x) == 1L && !is.na(x)
}

method_name <- function(method) {
  if (is.null(method)) {
    return(NULL)
  }
  if (!is_string(method)) {
    refuse("'method' must be the name of one method, such as \"welch\".")
  }
  enc2utf8(as.character(method))
}

# As match.arg(), but with a classed error that names the argument.
one_of <- function(x, choices, name) {
  if (is.null(x) || identical(x, choices)) {
    return(choices[[1L]])
  }
  index <- if (is_string(x)) pmatch(x, choices) else NA
  if (is.na(index)) {
    refuse("'", name, "' must be one of ", quoted(choices), ".")
  }
  choices[[index]]
}

# A generic's methods must accept `...`, where a misspelt argument would otherwise be lost.
refuse_unused <- function(...) {
  if (...length() > 0L) {
    unused <- as.list(substitute(list(...)))[-1L]
    labels <- if (is.null(names(unused))) character(length(unused)) else names(unused)
    labels[labels == ""] <- "one without a name"
    refuse("Unused argument: ", paste(labels, collapse = ", "), ".")
  }
}
