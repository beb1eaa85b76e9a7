test_that("forked workers give the parent's numbers, and random streams of their own", {
  cores <- if (.Platform$OS.type == "windows") 1L else 2L
  test <- function(shift) bf.test(drug1 + shift, drug2)$p.value
  expected <- lapply(1:4, test)
  expect_identical(parallel::mclapply(1:4, test, mc.cores = cores), expected)
  draws <- parallel::mclapply(1:2, function(i) rbehrens(3, 5, 5, 1), mc.cores = cores)
  expect_length(unique(unlist(draws)), 6L)
  expect_identical(lapply(1:4, test), expected)
})

test_that("knitr captures results, warnings and errors", {
  chunk <- c("```{r, error = TRUE}", "bf.test(1:3, c(3, 3, 3))", "bf.test(1, 1:3)", "```")
  document <- knitr::knit(text = chunk, quiet = TRUE)
  expect_match(document, "## t = -1.7321")
  expect_match(document, "## Warning in bf.test\\(1:3, c\\(3, 3, 3\\)\\): ")
  expect_match(document, "## Error in bf.test\\(1, 1:3\\): ")
})
