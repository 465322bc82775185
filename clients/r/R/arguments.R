# Turns R's values into the words of a command, and into files under `scratch` that those name.

# With `=` after each flag and `--` before the operands, no value can be taken for a flag.
command_words <- function(command, operands, flags, scratch) {
  c(
    command, "--json",
    unlist(Map(flag_words, names(flags), flags, list(scratch)), use.names = FALSE),
    "--",
    unlist(lapply(operands, operand_words, scratch), use.names = FALSE)
  )
}

flag_words <- function(name, value, scratch) {
  flag <- paste0("--", gsub("_", "-", name, fixed = TRUE))
  if (length(value) == 0 || isFALSE(value)) return(NULL)
  if (isTRUE(value)) return(flag)
  if (name == "conf" && !is.null(names(value))) {
    return(paste0(flag, "=", names(value), "=", vapply(value, plain_words, "")))
  }
  paste0(flag, "=", value_words(name, value, scratch))
}

operand_words <- function(operand, scratch) {
  if (is.character(operand) && any(grepl("[{\n]", operand)) && !all(file.exists(operand))) {
    return(write_input("model", ".stan", operand, scratch))
  }
  value_words("argument", operand, scratch)
}

value_words <- function(name, value, scratch) {
  if (inherits(value, "zhat_brmsfit")) value <- brmsfit_evidence(value)
  if (inherits(value, "zhat_fit")) return(value$folder)
  if (is.data.frame(value)) return(write_input(name, ".csv", csv_lines(value), scratch))
  if (is.list(value) && is.null(names(value))) {
    return(unlist(lapply(value, value_words, name = name, scratch = scratch)))
  }
  if (is.list(value)) return(write_input(name, ".json", json_object(value), scratch))
  if (!is.atomic(value)) fail(paste(name, "cannot be a", class(value)[1]))
  plain_words(value)
}

plain_words <- function(value) {
  if (!is.double(value)) return(path.expand(as.character(value)))
  # The report shows these words, so 0.1 stays 0.1.
  short <- sprintf("%.15g", value)
  ifelse(signif(value, 15) == value, short, format_numbers(value))
}

# Seventeen digits give back the same double, and write a whole number as one.
format_numbers <- function(numbers) {
  sprintf("%.17g", numbers)
}

write_input <- function(stem, extension, lines, scratch) {
  file <- file.path(scratch, paste0(stem, "-", length(list.files(scratch)) + 1, extension))
  writeLines(enc2utf8(as.character(lines)), file, useBytes = TRUE)
  local_name(file)
}

# Names a file on this machine, also where Hadoop's settings would take a bare path for one of their own.
local_name <- function(file) {
  paste0(if (nzchar(Sys.getenv("HADOOP_CONF_DIR"))) "file:", file)
}

# A factor stands for its codes, as in rstan. If zhat would number its labels the same, it gets those, and shows them.
has_zhat_numbering <- function(values) {
  labels <- levels(values)
  is.factor(values) && !is.ordered(values) && all(grepl("^[[:alpha:]]", labels)) &&
    identical(labels, sort(unique(as.character(values)), method = "radix"))
}

# Returns each element as text, or NA.
cells <- function(name, values, quote) {
  if (is.character(values) || has_zhat_numbering(values) || inherits(values, c("Date", "POSIXt"))) {
    text <- quote(as.character(values))
  } else if (is.complex(values)) {
    text <- paste0("[", format_numbers(Re(values)), ",", format_numbers(Im(values)), "]")
  } else if (typeof(values) %in% c("logical", "integer", "double")) {
    text <- format_numbers(as.double(values))
    return(replace(text, text == "NA", NA))
  } else {
    fail(paste0(name, " holds a ", class(values)[1], ", which is neither a number nor an array of numbers"))
  }
  replace(text, is.na(values), NA)
}

# jsonlite keeps only 15 digits, so it quotes the text and no more.
json_strings <- function(text) {
  vapply(text, jsonlite::toJSON, "", auto_unbox = TRUE, USE.NAMES = FALSE)
}

json_object <- function(values) {
  if (!all(nzchar(names(values)))) fail("every element of a list of variables needs a name")
  members <- paste0(json_strings(names(values)), ":", unlist(Map(json_value, names(values), values)))
  paste0("{", paste(members, collapse = ",\n"), "}")
}

json_value <- function(name, value) {
  if (is.data.frame(value)) value <- as.matrix(replace(value, TRUE, lapply(value, unfactor)))
  if (length(value) == 0) return("[]")
  if (is.list(value)) {
    # A tuple's fields are named 1, 2 and so on. Any other list is an array.
    if (identical(names(value), as.character(seq_along(value)))) return(json_object(value))
    return(paste0("[", paste(vapply(value, json_value, "", name = name), collapse = ","), "]"))
  }
  text <- cells(name, value, json_strings)
  text[is.na(text)] <- "null"
  if (is.null(dim(value)) && length(value) == 1) text else json_array(text, dim(as.array(value)))
}

unfactor <- function(column) {
  if (is.factor(column)) as.integer(column) else column
}

# R stores an array with its first index fastest, and JSON nests it with the last.
json_array <- function(text, sizes) {
  text <- aperm(array(text, sizes))
  for (size in rev(sizes)) {
    text <- paste0("[", apply(matrix(text, nrow = size), 2, paste, collapse = ","), "]")
  }
  text
}

# Numbers the rows as write.csv does, so that no table of one column and no first label leaves zhat's reader in doubt.
csv_lines <- function(frame) {
  quote <- function(text) sprintf('"%s"', gsub('"', '""', text, fixed = TRUE))
  columns <- Filter(function(column) NCOL(column) == 1 && is.atomic(column), as.list(frame))
  text <- Map(cells, names(columns), columns, list(quote))
  c(
    paste(quote(c("", names(columns))), collapse = ","),
    do.call(paste, c(list(seq_len(nrow(frame))), unname(text), sep = ","))
  )
}
