\name{zhat_brm}
\alias{zhat_brm}
\title{Fit a brms model with zhat}
\description{
Fits the model of \code{brms::brm} without compiling C++. On the result, \code{bayes_factor} and \code{post_prob} use
zhat's log Z, and warn if it is not reliable. They need a proper prior for every parameter.
}
\usage{
zhat_brm(formula, data, ..., chains = 4, iter = 2000, warmup = NULL, thin = 1, seed = NULL,
  cores = NULL, control = NULL, init = NULL, evidence = FALSE, flags = list())
}
\arguments{
\item{formula, data, ...}{The model, as for \code{brm}: \code{family}, \code{prior}, \code{data2} and so on.}
\item{chains, iter, thin, seed}{As for \code{brm}.}
\item{warmup}{As for \code{brm}. By default half of \code{iter} are kept, and zhat chooses the length of the warm-up.}
\item{cores}{The number of threads; by default one for each core.}
\item{control}{A list with \code{adapt_delta} or \code{max_treedepth}.}
\item{init}{0, a named list of starting values, or a list of such lists.}
\item{evidence}{\code{TRUE} estimates log Z now and keeps it. A list does so with these flags of
\code{\link{zhat_evidence}}. Otherwise it is estimated each time that it is needed.}
\item{flags}{More flags for \code{\link{zhat_sample}}. Its \code{master} and \code{conf} hold for the evidence too.}
}
\value{
A \code{brmsfit}. Its \code{$zhat$sample} and \code{$zhat$evidence} are the runs, each a \code{\link{zhat_fit}}.
}
\examples{
\dontrun{
priors <- brms::prior(normal(0, 5), class = b)
one <- zhat_brm(yield ~ N + (1 | block), data = npk, prior = priors, evidence = TRUE)
two <- zhat_brm(yield ~ N, data = npk, prior = priors, evidence = TRUE)
brms::bayes_factor(one, two)
}
}
