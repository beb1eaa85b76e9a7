# With equal sizes and variances, the distribution is Student's, so base R shows what to expect.
test_that("both tails and their logs match Student's where they should", {
  q <- c(-Inf, -40, -1.5, 0, 0.3, 7, 1e4, Inf)
  p <- c(0, 1e-30, 0.025, 0.5, 0.9, 1)
  for (log in c(FALSE, TRUE)) {
    expect_equal(dbehrens(q, 6, 6, 1, log), dt(q, 10, log = log), tolerance = 1e-12)
    for (lower in c(FALSE, TRUE)) {
      expect_equal(
        pbehrens(q, 6, 6, 1, lower, log), pt(q, 10, lower.tail = lower, log.p = log),
        tolerance = 1e-12
      )
      at <- if (log) log(p) else p
      expect_equal(
        qbehrens(at, 6, 6, 1, lower, log), qt(at, 10, lower.tail = lower, log.p = log),
        tolerance = 1e-10
      )
    }
  }
})

test_that("a log tail round-trips where the tail itself underflows", {
  expect_equal(pbehrens(qbehrens(-900, 40, 90, 3, log.p = TRUE), 40, 90, 3, log.p = TRUE), -900)
})

test_that("var.ratio is the first variance over the second", {
  expect_equal(pbehrens(2, 4, 20, c(Inf, 0)), pt(2, c(3, 19)), tolerance = 1e-12)
})

test_that("arguments are recycled, and keep their shape", {
  expect_equal(pbehrens(1:5, 3:4, 3:4, 1), pt(1:5, c(4, 6)))
  grid <- matrix(1:6 / 2, 2, dimnames = list(c("a", "b"), NULL))
  expect_equal(dbehrens(grid, 6, 6, 1), dt(grid, 10))
  expect_equal(qbehrens(0.9, c(a = 3, b = 4), 3:4, 1), qt(0.9, c(a = 4, b = 6)))
  expect_identical(pbehrens(numeric(), 1:3, 6, 1), numeric())
  expect_identical(pbehrens(1, NA, integer(), 1), numeric())
})

test_that("NA and NaN pass through, apart and without a warning", {
  sizes <- c(6L, 6L, NA, 6L, 6L)
  expect_silent(values <- pbehrens(c(NA, NaN, 1, 1, 1), sizes, 6, c(1, 1, 1, NaN, 1)))
  expect_identical(is.na(values), c(TRUE, TRUE, TRUE, TRUE, FALSE))
  expect_identical(is.nan(values), c(FALSE, TRUE, FALSE, TRUE, FALSE))
  expect_identical(qbehrens(NA, 6, 6, 1), NA_real_)
})

test_that("a value out of range gives NaN and one warning, and spares the others", {
  p <- c(0.1, 2, 0.7, NA, -1, 0.9, 0.2)
  warnings <- capture_warnings(values <- qbehrens(p, 6, 6, 1))
  expect_length(warnings, 1L)
  expect_equal(values, suppressWarnings(qt(p, 10)))
  expect_warning(values <- dbehrens(0, c(1, 6, 2.5), 6, 1), "NaNs", class = "behrensfisher_warning")
  expect_equal(values, c(NaN, dt(0, 10), NaN))
  expect_warning(values <- pbehrens(1:1e5, 6, 6, -1), "var.ratio")
  expect_true(all(is.nan(values)))
  expect_refusal(pbehrens("1", 6, 6, 1), "'q' must be numeric")
  expect_refusal(pbehrens(1, 6, 6, 1, lower.tail = NA), "lower.tail")
})

test_that("set.seed governs the draws, which move R's stream on", {
  set.seed(1)
  first <- rbehrens(5, 4, 9, 2)
  second <- rbehrens(5, 4, 9, 2)
  set.seed(1)
  expect_identical(rbehrens(5, 4, 9, 2), first)
  expect_length(unique(c(first, second)), 10L)
})

test_that("the draws match statistics simulated from normal samples", {
  set.seed(2)
  simulated <- replicate(4000, t.test(rnorm(3, sd = 3), rnorm(9))$statistic)
  expect_gt(ks.test(rbehrens(20000, 3, 9, 9), simulated)$p.value, 0.01)
  expect_gt(ks.test(simulated, pbehrens, 3, 9, 9)$p.value, 0.01)
})

test_that("rbehrens reads n and recycles as rt does", {
  set.seed(3)
  expect_identical(rbehrens(0, 4, 9, 2), numeric())
  expect_length(rbehrens(c(7, 7, 7), 4, 9, 2), 3L)
  expect_length(rbehrens(1, 4:6, 9, 2), 1L)
  draws <- matrix(rbehrens(4000, c(2, 500), 500, Inf), 2)
  expect_equal(rowMeans(abs(draws) > 5), 2 * pt(-5, c(1, 499)), tolerance = 0.2)
  expect_warning(draws <- rbehrens(4, c(4, 1), 9, 2), "NaNs")
  expect_identical(is.nan(draws), c(FALSE, TRUE, FALSE, TRUE))
  expect_warning(draws <- rbehrens(2, c(4, NA), 9, 2), "NAs")
  expect_identical(is.na(draws), c(FALSE, TRUE))
  expect_refusal(rbehrens(-1, 4, 9, 2), "'n'")
})
