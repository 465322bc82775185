# Prints a Bayes factor between two multilevel models by zhat_brm and by brms's own bridge sampling, with the seconds
# that each takes from the formulas to the answer. brms compiles C++ twice, which takes minutes.
#   R CMD INSTALL clients/r && ZHAT_HOME=$PWD Rscript benchmarks/clients/brms.R
suppressPackageStartupMessages(library(brms))
# Debian keeps Boost outside the package BH.
if (!dir.exists(system.file("include", "boost", package = "BH"))) rstan::rstan_options(boost_lib = "/usr/include")
setwd(tempdir())
set.seed(1)
town <- rep(1:12, each = 10)
temp <- rnorm(120)
towns <- data.frame(town, temp, sales = 1 + 0.25 * temp + rnorm(12)[town] + rnorm(120))
shared <- prior(normal(0, 2), class = Intercept) + prior(normal(0, 1), class = sd) + prior(normal(0, 1), class = sigma)

timed <- function(name, fit) {
  seconds <- system.time({
    one <- fit(sales ~ temp + (1 | town), shared + prior(normal(0, 1), class = b))
    two <- fit(sales ~ 1 + (1 | town), shared)
    log_z <- vapply(list(one, two), function(model) bridge_sampler(model, silent = TRUE)$logml, 0)
  })
  cat(sprintf(
    "%s: log Z %.3f and %.3f, log Bayes factor %.3f, %.0f s, %.0f s of CPU\n",
    name, log_z[1], log_z[2], -diff(log_z), seconds[["elapsed"]], sum(seconds[-3])
  ))
}

timed("zhat_brm", function(formula, prior) zhat::zhat_brm(formula, towns, prior = prior, seed = 1, evidence = TRUE))
timed("brm", function(formula, prior) {
  brm(formula, towns, prior = prior, seed = 1, save_pars = save_pars(all = TRUE), cores = 2, refresh = 0)
})
