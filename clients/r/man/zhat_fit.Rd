\name{zhat_fit}
\alias{zhat_fit}
\alias{summary.zhat_fit}
\alias{print.zhat_fit}
\alias{as.array.zhat_fit}
\alias{as_draws.zhat_fit}
\title{A finished run}
\description{
A list with the run's \code{folder}, \code{log_z} and \code{se} if it has them, \code{reliable}, a data frame of
\code{warnings}, the \code{labels} of any groups that the data name by text, and all of its result as \code{json}. The draws stay in the folder until they are asked for.

The functions \code{as_draws_*} of \pkg{posterior} take a fit, as do the plots, \code{nuts_params} and
\code{log_posterior} of \pkg{bayesplot}, and \code{loo::loo(fit, variable = "log_lik")}.
}
\usage{
\method{summary}{zhat_fit}(object, ...)
\method{print}{zhat_fit}(x, rows = 20, ...)
\method{as.array}{zhat_fit}(x, ...)
\method{as_draws}{zhat_fit}(x, ...)
}
\arguments{
\item{object, x}{A fit.}
\item{rows}{The most rows of the summary to print.}
\item{...}{Not used.}
}
\value{
\code{summary} gives zhat's own summary as a data frame. \code{as.array} and \code{as_draws} give an array of draws by
chains by variables. Weighted draws are resampled into one chain of equal weights.
}
