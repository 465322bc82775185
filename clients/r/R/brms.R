# brms writes the program and its data, zhat runs them, and brms reads the draws back.

zhat_brm <- function(formula, data, ..., chains = 4, iter = 2000, warmup = NULL, thin = 1, seed = NULL, cores = NULL,
                     control = NULL, init = NULL, evidence = FALSE, flags = list()) {
  for (package in c("brms", "rstan")) {
    if (!requireNamespace(package, quietly = TRUE)) fail(paste("zhat_brm needs the package", package))
  }
  # brm would pass over these in silence, since it is not to fit anything.
  unused <- c(
    intersect(...names(), c("algorithm", "backend", "threads", "opencl", "file", "fit", "inits", "normalize")),
    setdiff(...names(), c(names(formals(brms::brm)), "", "refresh")),
    setdiff(names(control), c("adapt_delta", "max_treedepth"))
  )
  if (length(unused) > 0) fail(paste0("zhat_brm does not take ", unused[1], ". zhat's own settings go into `flags`."))

  fit <- brms::brm(formula, data = data, ..., empty = TRUE, backend = "rstan", normalize = TRUE)
  attr(fit$data, "data_name") <- substr(deparse1(substitute(data)), 1, 50)
  where <- c(list(seed = seed), if (!is.null(cores)) list(master = paste0("threads[", cores, "]")))
  sampling <- list(
    chains = chains, draws = (iter - if (is.null(warmup)) iter %/% 2 else warmup) %/% thin, warmup = warmup,
    thin = thin, init = if (!identical(init, "random")) init,
    adapt_delta = control[["adapt_delta"]], max_depth = control[["max_treedepth"]]
  )
  run <- run_brmsfit(zhat_sample, fit, c(where, sampling), flags)
  fit$fit <- with_chain_files(run, rstan::read_stan_csv)
  fit <- brms::rename_pars(fit)

  shared <- flags[intersect(names(flags), c("seed", "master", "conf"))]
  fit$zhat <- list(sample = run, flags = replace(where, names(shared), shared))
  class(fit) <- c("zhat_brmsfit", class(fit))
  if (!isFALSE(evidence)) {
    fit$zhat$evidence <- run_brmsfit(zhat_evidence, fit, fit$zhat$flags, if (is.list(evidence)) evidence)
    fit$criteria$marglik <- as_bridge(fit$zhat$evidence)
  }
  fit
}

run_brmsfit <- function(command, fit, usual, flags) {
  inputs <- list(model = as.character(brms::stancode(fit)), data = unclass(brms::standata(fit)))
  withCallingHandlers(
    do.call(command, c(inputs, usual[setdiff(names(usual), names(flags))], flags)),
    # The user did not write this program, and cannot change its spellings.
    zhat_warning = function(condition) if (identical(condition$code, "old_syntax")) invokeRestart("muffleWarning")
  )
}

# Returns the evidence run, with a reminder if it is not reliable. Makes one if zhat_brm was not asked to.
brmsfit_evidence <- function(fit) {
  stored <- fit$zhat$evidence
  if (is.null(stored)) return(run_brmsfit(zhat_evidence, fit, fit$zhat$flags, NULL))
  repeat_warnings(stored$warnings[stored$warnings$unreliable, ])
  stored
}

# bayes_factor and post_prob get log Z from here. brms's own method would compile the model.
brmsfit_bridge <- function(samples, ...) {
  as_bridge(brmsfit_evidence(samples))
}

as_bridge <- function(run) {
  structure(list(logml = run$log_z, se = run$se, niter = 1, method = paste("zhat", run$json$method)), class = "bridge")
}
