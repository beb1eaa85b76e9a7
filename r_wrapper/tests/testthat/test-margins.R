test_that("equivalence is two one-sided t-tests and the 90% interval", {
  result <- bf.tost(drug1, drug2, -4, 0.5, method = "welch")
  low <- t.test(drug1, drug2, "greater", -4)
  high <- t.test(drug1, drug2, "less", 0.5)
  expect_equal(result$one.sided.p, c(low = low$p.value, high = high$p.value))
  expect_like_t_test(result, high, c("statistic", "parameter", "p.value", "estimate", "data.name"))
  expect_equal(result$conf.int, t.test(drug1, drug2, conf.level = 0.9)$conf.int)
  expect_output(print(result), "alternative hypothesis: equivalence")
  expect_identical(broom::tidy(result)$p.value, result$p.value)
})

test_that("non-inferiority is a one-sided t-test at the margin", {
  expect_like_t_test(
    bf.noninf(drug1, drug2, 3, conf.level = 0.975, method = "welch"),
    t.test(drug1, drug2, "greater", -3, conf.level = 0.975)
  )
  result <- bf.noninf(len ~ supp, ToothGrowth, 3, "lower", dose == 2, method = "welch")
  expect_like_t_test(result, t.test(len ~ supp, ToothGrowth, dose == 2, alt = "less", mu = 3))
  expect_match(result$method, "Non-inferiority of group OJ (lower is better)", fixed = TRUE)
})

test_that("a formula and summary statistics give what the vectors give", {
  statistics <- list(mean(drug1), sd(drug1), 10, mean(drug2), sd(drug2), 10)
  parts <- c("p.value", "conf.int")
  tost <- bf.tost(drug1, drug2, -4, 1)
  expect_like_t_test(bf.tost(extra ~ group, sleep, -4, 1), tost, parts)
  expect_like_t_test(do.call(bf.sumtost, c(statistics, -4, 1)), tost, parts)
  noninf <- bf.noninf(drug1, drug2, 1, "lower")
  expect_like_t_test(do.call(bf.sumnoninf, c(statistics, 1, "lower")), noninf, parts)
})

test_that("a reversed margin is refused", {
  expect_refusal(bf.tost(drug1, drug2, 1, -1), "low")
  expect_refusal(bf.noninf(drug1, drug2, -1), "margin")
  expect_refusal(bf.noninf(drug1, drug2, 1, better = "more"), "'better' must be one of")
})
