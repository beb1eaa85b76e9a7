library(testthat)
library(behrensfisher)

test_check("behrensfisher")
