drug1 <- sleep$extra[sleep$group == 1]
drug2 <- sleep$extra[sleep$group == 2]
numeric_parts <- c("statistic", "parameter", "p.value", "conf.int", "estimate", "stderr")

expect_refusal <- function(code, pattern) {
  testthat::expect_error(code, pattern, class = "behrensfisher_input_error")
}

# Equal in all that t.test() returns, but for the title.
expect_like_t_test <- function(ours, theirs, parts = setdiff(names(theirs), "method")) {
  testthat::expect_equal(unclass(ours)[parts], unclass(theirs)[parts], tolerance = 1e-11)
}
