# One function for each command. man/ documents them.

zhat_run <- function(command, ...) {
  given <- list(...)
  is_flag <- if (is.null(names(given))) logical(length(given)) else nzchar(names(given))
  run_command(command, given[!is_flag], given[is_flag])
}

# Exporting the draws in the same process saves starting a second one.
zhat_sample <- function(model, data = NULL, ..., stan_csv = TRUE) {
  begin("sample", list(model), list(data = data, stan_csv = stan_csv, ...))
}

zhat_evidence <- function(model, data = NULL, ..., normalise_priors = TRUE) {
  begin("evidence", list(model), list(data = data, normalise_priors = normalise_priors, ...))
}

zhat_laplace <- function(model, data = NULL, ..., normalise_priors = TRUE) {
  begin("laplace", list(model), list(data = data, normalise_priors = normalise_priors, ...))
}

zhat_pathfinder <- function(model, data = NULL, ...) {
  begin("pathfinder", list(model), list(data = data, ...))
}

zhat_predict <- function(model, data = NULL, ...) {
  begin("predict", if (is.list(model)) model else list(model), list(data = data, ...))
}

zhat_resume <- function(fit, ...) {
  complete("resume", list(fit), list(...), if (inherits(fit, "zhat_fit")) fit$folder else fit)
}

zhat_compare <- function(...) {
  answer <- zhat_run("compare", ...)
  structure(answer$models, reliable = answer$reliable)
}

zhat_load <- function(folder) {
  file <- file.path(folder, "result.json")
  if (!file.exists(file)) fail(paste(folder, "holds no finished run"))
  fit <- new_fit(parse_answer(file), folder)
  repeat_warnings(fit$warnings)
  fit
}

run_command <- function(command, operands, flags) {
  if (length(flags) > 0 && (is.null(names(flags)) || !all(nzchar(names(flags))))) {
    fail("every argument after the model and the data needs the name of a flag")
  }
  scratch <- tempfile("zhat-")
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))
  execute(command_words(command, operands, flags, scratch))
}

# Names the folder here, so that it is known even if the run does not end. R's random numbers are left alone.
begin <- function(command, models, flags) {
  if (is.null(flags[["out"]])) {
    flags$out <- file.path("zhat-runs", basename(tempfile(paste0(format(Sys.time(), "%Y%m%d-%H%M%S-"), command, "-"))))
  }
  complete(command, models, flags, flags[["out"]])
}

complete <- function(command, operands, flags, folder) {
  if (!"master" %in% names(flags) && !"spark.master" %in% names(flags[["conf"]])) flags$master <- "threads"
  answer <- withCallingHandlers(
    run_command(command, operands, flags),
    interrupt = function(condition) {
      message("Interrupted. zhat_resume(", deparse(folder), ") goes on from the last checkpoint.")
    }
  )
  new_fit(answer, answer$run, flags[["conf"]])
}
