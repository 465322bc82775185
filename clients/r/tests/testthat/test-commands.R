normal_mean <- "
data { int N; vector[N] y; real scale; }
parameters { real<lower=0> mu; }
model { mu ~ normal(0, scale); y ~ normal(mu, 1); }"
frame <- data.frame(y = c(1.234, 2.345, 1.876, 2.101))

test_that("the draws are those that zhat summarised, and posterior, loo and bayesplot take them", {
  data <- jsonlite::fromJSON(example_file("eight-schools", "data.json"))
  model <- example_file("eight-schools", "model.stan")
  fit <- in_scratch(zhat_sample(model, data, seed = 1, save_warmup = TRUE, thin = 2, draws = 500, no_report = TRUE))
  draws <- posterior::as_draws_array(fit)
  expect_equal(dim(draws), c(500, 4, 27))
  theirs <- posterior::summarise_draws(posterior::subset_draws(draws, summary(fit)$name), "mean", "rhat")
  expect_equal(as.double(theirs$mean), summary(fit)$mean, tolerance = 1e-12)
  expect_equal(as.double(theirs$rhat), summary(fit)$rhat, tolerance = 1e-8)
  expect_output(print(fit), "Reliable")
  expect_equal(fit$json$versions$zhat, as.character(packageVersion("zhat")))
  expect_identical(as.array(zhat_load(fit$folder)), as.array(fit))

  expect_equal(
    suppressWarnings(loo::loo(fit))$estimates["elpd_loo", "Estimate"],
    suppressWarnings(zhat_run("loo", fit))$runs$elpd_loo,
    tolerance = 1e-6
  )
  expect_equal(nrow(bayesplot::mcmc_trace_data(fit, pars = "mu")), 2000)
  expect_equal(sum(bayesplot::nuts_params(fit, pars = "divergent__")$Value), fit$json$sampler$divergences)
  expect_equal(bayesplot::log_posterior(fit)$Value, c(as.array(fit)[, , "lp__"]))
})

test_that("data come back in their shapes and to their last digits", {
  cube <- array(sqrt(1:24), c(2, 3, 4))
  table <- data.frame(
    v = c(1 / 3, 1e-300), flag = c(TRUE, FALSE), g = factor(c("low", "high"), c("low", "high")),
    note = c('a,"b"\n', "Total"), day = as.Date("2020-01-01"), unused = NA
  )
  program <- c(
    "data { array[2] matrix[3, 4] a; int N, big; vector[N] v; array[N] int flag, g; complex z; real top;",
    "  array[2] vector[1] parts; matrix[2, 2] m; matrix[2, 0] none; }",
    "parameters { real x; } model { x ~ std_normal(); }",
    "generated quantities { array[2] matrix[3, 4] a_ = a; real gap = v[1] - 1.0 / 3; matrix[2, 2] m_ = m;",
    "  vector[8] all = [v[2], flag[2], g[2], big, is_inf(top), parts[2, 1], get_imag(z), N]';",
    "  array[1] tuple(real, vector[1]) t = {(1, parts[1])}; }"
  )
  values <- list(
    a = cube, big = 1e9, z = 1 - 2i, top = Inf, parts = list(array(5), array(6)), m = table[c("flag", "g")],
    none = matrix(0, 2, 0)
  )
  fit <- suppressWarnings(in_scratch(
    zhat_predict(program, list(table, values), prior = TRUE, draws = 500, seed = 1, no_report = TRUE)
  ))
  first <- as.array(fit)[1, 1, ]
  part <- function(name) unname(first[startsWith(names(first), name)])
  expect_equal(part("a_["), c(cube), tolerance = 1e-15)
  expect_identical(part("gap"), 0)
  expect_equal(part("m_["), c(1, 0, 1, 2))
  expect_equal(part("all["), c(1e-300, 0, 2, 1e9, 1, 6, -2, 2))
  expect_equal(first[["t[1].2[1]"]], 5)
})

test_that("a factor goes as its labels only if their order is zhat's", {
  table <- data.frame(
    sorted = factor(c("b", "a")), relevelled = factor(c("b", "a"), c("b", "a")), unused = factor("b", c("a", "b")),
    ranked = ordered(c("b", "a")), numbers = factor(c(20, 10))
  )
  expect_equal(csv_lines(table)[2], '1,"b",1,2,2,2')
})

test_that("evidence normalises the prior, and compare gives the Bayes factor", {
  scales <- c(2, 50)
  exact <- vapply(scales, function(scale) {
    density <- Vectorize(function(mu) 2 * dnorm(mu, 0, scale) * prod(dnorm(frame$y, mu)))
    log(integrate(density, 0, 10)$value)
  }, 0)
  fits <- lapply(scales, function(scale) {
    in_scratch(zhat_evidence(normal_mean, list(frame, list(scale = scale)), seed = 1, no_report = TRUE))
  })
  expect_true(fits[[1]]$reliable)
  expect_lt(abs(fits[[1]]$log_z - exact[1]), 4 * fits[[1]]$se)
  worse <- zhat_compare(fits[[1]], fits[[2]], prior_probabilities = c(3, 1))[2, ]
  expect_lt(abs(worse$log_bayes_factor - diff(exact)), 4 * worse$log_bayes_factor_se)
  expect_equal(worse$prior_probability, 0.25)
})

test_that("the worker of the example gives its evidence", {
  model <- paste0("worker:", example_file("worker", "decay.json"))
  fit <- in_scratch(zhat_evidence(model, seed = 1, no_report = TRUE))
  expect_lt(abs(fit$log_z + 27.675406), 4 * fit$se)
})

test_that("an unreliable run warns, and a replaced run is not mixed with the old", {
  program <- "parameters { real x; } model { x ~ std_normal(); }"
  classes <- NULL
  fit <- withCallingHandlers(
    in_scratch(zhat_sample(program, seed = 1, draws = 10, init = list(list(x = 1), list(x = -1)), out = "-short")),
    zhat_warning = function(condition) {
      classes <<- c(classes, class(condition)[1])
      invokeRestart("muffleWarning")
    }
  )
  expect_false(fit$reliable)
  expect_equal(classes == "zhat_unreliable", fit$warnings$unreliable)
  expect_equal(dim(as.array(in_scratch(zhat_resume(fit, draws = 1000)))), c(1000, 4, 2))
  expect_error(as.array(fit), "extended or replaced")
})

test_that("bad input is an error with the cause", {
  refused <- function(code, message) expect_error(in_scratch(code), message, class = "zhat_bad_input")
  refused(zhat_sample("parameters { real x; }\nmodel { x ~ normal(0, sigma); }"), "stan:2:23: .*sigma.*\\^")
  refused(zhat_sample(normal_mean, list(data.frame(y = c(1, NA)), list(scale = 1))), "y in row 2 .* is missing")
  refused(zhat_sample(normal_mean, list(N = 2, y = c(1, NA), scale = 1)), "y\\[2\\] is missing")
  refused(zhat_sample(normal_mean, list(y = mean)), "y holds a function")
  refused(zhat_sample(normal_mean, frame, 4), "needs the name of a flag")
})

test_that("what a model prints is told from zhat's messages", {
  expect_equal(
    records_in('Error: mine\x1e{"kind":"warning","message":"a\\nb"}'),
    list(list(kind = "note", message = "Error: mine"), list(kind = "warning", message = "a\nb"))
  )
})
