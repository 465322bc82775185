towns <- local({
  set.seed(1)
  town <- rep(letters[1:6], each = 8)
  temp <- rnorm(48)
  data.frame(town, temp, sales = 1 + 0.4 * temp + rnorm(6)[factor(town)] + rnorm(48, sd = 0.7))
})

# With sigma known, all but the towns' sd integrates in closed form. brms centres temp.
exact_log_z <- function(slope_sd) {
  centred <- towns$temp - mean(towns$temp)
  fixed <- 0.49 * diag(48) + 4 + slope_sd^2 * outer(centred, centred)
  density <- Vectorize(function(sd) {
    root <- chol(fixed + sd^2 * outer(towns$town, towns$town, "=="))
    whitened <- backsolve(root, towns$sales, transpose = TRUE)
    exp(60 + sum(dnorm(whitened, log = TRUE)) - sum(log(diag(root)))) * 2 * dnorm(sd)
  })
  log(integrate(density, 0, 6)$value) - 60
}

test_that("a brmsfit has its methods, and its Bayes factor is right", {
  priors <- brms::prior(normal(0, 2), class = Intercept) + brms::prior(normal(0, 1), class = sd) +
    brms::prior(constant(0.7), class = sigma)
  one <- in_scratch(zhat_brm(
    sales ~ temp + (1 | town), towns,
    prior = priors + brms::prior(normal(0, 1), class = b), seed = 1, control = list(adapt_delta = 0.95), evidence = TRUE
  ))
  two <- in_scratch(zhat_brm(
    sales ~ 1 + (1 | town), towns,
    prior = priors, seed = 2, chains = 3, iter = 1500, warmup = 500, control = list(adapt_delta = 0.95)
  ))
  expect_s3_class(one, "brmsfit")
  expect_equal(brms::ndraws(two), 3000)
  own <- summary(one$zhat$sample)
  expect_equal(as.double(summary(one)$fixed["temp", "Estimate"]), own$mean[own$name == "b[1]"])
  expect_equal(rownames(brms::ranef(one)$town), letters[1:6])
  expect_equal(dim(predict(one, newdata = towns[1:3, ])), c(3, 4))
  expect_s3_class(suppressWarnings(brms::loo(one)), "loo")

  expect_lt(abs(one$criteria$marglik$logml - exact_log_z(1)), 4 * one$zhat$evidence$se)
  # The second log Z is estimated on demand, to a standard error of at most 0.02.
  factor <- in_scratch(brms::bayes_factor(one, two, log = TRUE))
  expect_lt(abs(factor$bf - (exact_log_z(1) - exact_log_z(0))), 4 * sqrt(2) * 0.02)
})

test_that("a flat prior warns whenever its log Z is used", {
  fit <- suppressWarnings(in_scratch(zhat_brm(sales ~ temp, towns, seed = 1, evidence = TRUE)))
  expect_warning(brms::bridge_sampler(fit), "prior", class = "zhat_unreliable")
})

test_that("an argument that would be ignored is refused", {
  expect_error(zhat_brm(sales ~ temp, towns, algorithm = "meanfield"), "does not take algorithm")
  expect_error(zhat_brm(sales ~ temp, towns, priors = NULL), "does not take priors")
})
