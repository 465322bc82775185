# Finds zhat, and runs one command of it.

record_separator <- "\x1e"
status_bad_input <- 2
status_unreliable <- 3
# Spark on a cluster can take this long to stop. Killing zhat after that loses nothing more.
millis_to_stop <- 30000

launcher <- function() {
  home <- Sys.getenv("ZHAT_HOME")
  if (nzchar(home)) {
    script <- file.path(home, "scripts", "zhat")
    if (!file.exists(script)) fail(paste0("ZHAT_HOME is ", home, ", which has no scripts/zhat"))
    return(normalizePath(script))
  }
  script <- unname(Sys.which("zhat"))
  if (!nzchar(script)) {
    fail("zhat was not found. Set ZHAT_HOME to a release or a checkout, or put its scripts/ on the path.")
  }
  script
}

fail <- function(message, class = "zhat_bad_input") {
  stop(errorCondition(message, class = c(class, "zhat_error")))
}

warn <- function(message, code, unreliable) {
  warning(warningCondition(message, code = code, class = c(if (isTRUE(unreliable)) "zhat_unreliable", "zhat_warning")))
}

parse_answer <- function(file) {
  jsonlite::read_json(file, simplifyVector = TRUE, bigint_as_char = TRUE)
}

# Returns a command's JSON. Its progress becomes messages, and its warnings and errors become R's.
execute <- function(words) {
  output <- tempfile("zhat-")
  on.exit(unlink(output))
  process <- processx::process$new(
    launcher(), words,
    stdout = output, stderr = "|", env = c("current", ZHAT_MESSAGES = "json"), encoding = "UTF-8"
  )
  on.exit(stop_process(process), add = TRUE, after = FALSE)
  said <- relay(process)
  status <- process$get_exit_status()
  answer <- if (status %in% c(0, status_unreliable)) parse_answer(output)
  listed <- answer$warnings
  if (status == status_unreliable) {
    grave <- listed$message[listed$unreliable]
    fail(paste(c("the result is not reliable:", grave), collapse = "\n"), "zhat_run_error")
  }
  for (text in said$warning) {
    row <- match(text, listed$message)
    warn(text, listed$code[row], listed$unreliable[row])
  }
  if (status != 0) {
    text <- if (is.null(said$error)) paste0("zhat ended with status ", status, ": ", said$last) else said$error
    fail(paste(text, collapse = "\n"), if (status == status_bad_input) "zhat_bad_input" else "zhat_run_error")
  }
  answer
}

# Shows standard error as it comes, until the process ends. Returns the warnings, the errors and the last other line.
relay <- function(process) {
  said <- list()
  while (process$is_incomplete_error()) {
    process$poll_io(-1)
    for (record in unlist(lapply(process$read_error_lines(), records_in), recursive = FALSE)) {
      if (record$kind == "note") {
        message(record$message)
        said$last <- record$message
      } else {
        said[[record$kind]] <- c(said[[record$kind]], record$message)
      }
    }
  }
  process$wait()
  said
}

# A line holds what a model printed, or one of zhat's messages, or the one and then the other.
records_in <- function(line) {
  at <- regexpr(paste0(record_separator, '{"kind":'), line, fixed = TRUE)
  printed <- if (at < 0) line else substr(line, 1, at - 1)
  c(
    if (nzchar(printed)) list(list(kind = "note", message = printed)),
    if (at > 0) list(jsonlite::parse_json(substr(line, at + 1, nchar(line))))
  )
}

# Lets zhat end its workers and its Spark context, if it is still running.
stop_process <- function(process) {
  if (process$is_alive()) {
    process$signal(tools::SIGTERM)
    process$wait(millis_to_stop)
  }
  process$kill()
}
