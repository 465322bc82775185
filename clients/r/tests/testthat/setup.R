# Runs go under zhat-runs/ in a folder whose name a shell would misread.
scratch <- tempfile("it's a $folder;")
dir.create(scratch)

in_scratch <- function(code) {
  before <- setwd(scratch)
  on.exit(setwd(before))
  suppressMessages(code)
}

example_file <- function(...) {
  file.path(dirname(dirname(normalizePath(launcher()))), "examples", ...)
}
