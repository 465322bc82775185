# Counts of a decaying source, served to zhat by the protocol of docs/workers.md.
hours <- 0:7
counts <- c(103, 71, 52, 42, 25, 20, 12, 11)

prior_transform <- function(u) c(qlnorm(u[1], log(100), 1), qexp(u[2], 1))
log_likelihood <- function(theta) sum(dpois(counts, theta[1] * exp(-theta[2] * hours), log = TRUE))

requests <- file("/dev/fd/3", "rb", raw = TRUE)
replies <- file("/dev/fd/4", "wb", raw = TRUE)
writeBin(1L, replies, endian = "little")
flush(replies)
while (length(header <- readBin(requests, "integer", 2, endian = "little")) == 2) {
  cube <- matrix(readBin(requests, "double", 2 * header[2], endian = "little"), nrow = 2)
  theta <- apply(cube, 2, prior_transform)
  answers <- if (header[1] == 1) theta else apply(theta, 2, log_likelihood)
  writeBin(header[2], replies, endian = "little")
  writeBin(c(answers), replies, endian = "little")
  flush(replies)
}
