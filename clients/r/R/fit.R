# A finished run. Its draws stay in its folder until they are asked for, and every number is zhat's own.

new_fit <- function(answer, folder, conf = NULL) {
  evidence <- answer[["evidence"]]
  or_na <- function(number) if (is.null(number) && !is.null(evidence)) NA_real_ else number
  no_warnings <- data.frame(code = character(), message = character(), unreliable = logical())
  structure(
    list(
      folder = if (dir.exists(folder)) normalizePath(folder) else folder,
      log_z = or_na(evidence[["log_z"]]),
      se = or_na(evidence[["se"]]),
      reliable = answer$reliable,
      warnings = if (length(answer$warnings) == 0) no_warnings else answer$warnings,
      labels = answer[["labels"]],
      json = answer,
      cache = list2env(list(conf = conf), parent = emptyenv())
    ),
    class = "zhat_fit"
  )
}

repeat_warnings <- function(warnings) {
  for (i in seq_len(nrow(warnings))) warn(warnings$message[i], warnings$code[i], warnings$unreliable[i])
}

summary.zhat_fit <- function(object, ...) {
  as.data.frame(object$json$variables)
}

print.zhat_fit <- function(x, rows = 20, ...) {
  table <- summary(x)
  print(utils::head(table, rows), digits = 3, row.names = FALSE)
  if (nrow(table) > rows) cat("and", nrow(table) - rows, "more in summary()\n")
  if (!is.null(x$log_z)) cat(sprintf("log Z = %.4f, standard error %.2g\n", x$log_z, x$se))
  cat(if (x$reliable) "Reliable." else "NOT RELIABLE: see $warnings.", "The run is in", x$folder, "\n")
  invisible(x)
}

as_draws.zhat_fit <- function(x, ...) {
  posterior::as_draws_array(as.array(x))
}

as.array.zhat_fit <- function(x, ...) {
  columns <- all_columns(x)
  columns[, , !endsWith(dimnames(columns)[[3]], "__") | dimnames(columns)[[3]] == "lp__", drop = FALSE]
}

fit_loo <- function(x, variable = "log_lik", ...) {
  log_lik <- unclass(posterior::subset_draws(as_draws(x), variable = variable))
  # The effective size does not depend on a factor, and without this one exp can underflow.
  scaled <- exp(sweep(log_lik, 3, apply(log_lik, 3, max)))
  loo::loo(log_lik, r_eff = loo::relative_eff(scaled), ...)
}

fit_nuts_params <- function(object, pars = NULL, ...) {
  columns <- all_columns(object)
  names <- setdiff(grep("__$", dimnames(columns)[[3]], value = TRUE), "lp__")
  chains <- lapply(asplit(columns[, , names, drop = FALSE], 2), as.matrix)
  bayesplot::nuts_params(unname(chains), pars = pars, ...)
}

fit_log_posterior <- function(object, ...) {
  values <- asplit(all_columns(object)[, , "lp__", drop = FALSE], 3)[[1]]
  data.frame(Chain = c(col(values)), Iteration = c(row(values)), Value = c(values))
}

# Returns an array of draws by chains by columns, the sampler's included.
all_columns <- function(fit) {
  if (is.null(fit$cache$columns)) {
    chains <- with_chain_files(fit, function(files) lapply(files, read_chain))
    columns <- aperm(array(unlist(chains), c(dim(chains[[1]]), length(chains))), c(2, 3, 1))
    dimnames(columns) <- list(iteration = NULL, chain = NULL, variable = rownames(chains[[1]]))
    assign("columns", columns, envir = fit$cache)
  }
  fit$cache$columns
}

# Calls `use` on the run's CmdStan files, which are exported first if its folder has none.
with_chain_files <- function(fit, use) {
  place <- fit$folder
  stored <- file.path(place, "result.json")
  if (dir.exists(place) && !(file.exists(stored) && identical(parse_answer(stored), fit$json))) {
    fail(paste("the run in", place, "has since been extended or replaced; zhat_load opens it anew"))
  }
  if (!file.exists(file.path(place, "chain-1.csv"))) {
    place <- tempfile("zhat-")
    on.exit(unlink(place, recursive = TRUE))
    zhat_run("export", fit, out = local_name(place), conf = fit$cache$conf)
  }
  use(file.path(place, paste0("chain-", seq_along(list.files(place, "^chain-[0-9]+\\.csv$")), ".csv")))
}

# Returns a matrix with a row for each of the file's columns, without any saved warm-up.
read_chain <- function(file) {
  lines <- readLines(file, encoding = "UTF-8")
  setting <- function(key) as.double(sub(".*= ", "", grep(paste0("^# +", key, " = "), lines, value = TRUE)[1]))
  table <- lines[!startsWith(lines, "#")]
  names <- bracketed(strsplit(table[1], ",", fixed = TRUE)[[1]])
  rows <- utils::tail(table[-1], setting("num_samples") %/% setting("thin"))
  matrix(scan(text = rows, sep = ",", quiet = TRUE), nrow = length(names), dimnames = list(names, NULL))
}

# Returns `a[1,2]` for `a.1.2`, and for a tuple's field `t[5].2[3]` for `t.5:2.3`.
bracketed <- function(names) {
  runs <- gregexpr("(\\.[0-9]+)+", names)
  regmatches(names, runs) <- lapply(regmatches(names, runs), function(run) {
    sprintf("[%s]", chartr(".", ",", substring(run, 2)))
  })
  chartr(":", ".", names)
}
