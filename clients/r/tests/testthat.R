testthat::test_check("zhat")
