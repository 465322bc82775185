\name{zhat_sample}
\alias{zhat_sample}
\alias{zhat_evidence}
\alias{zhat_laplace}
\alias{zhat_pathfinder}
\alias{zhat_predict}
\alias{zhat_resume}
\alias{zhat_compare}
\alias{zhat_load}
\alias{zhat_run}
\title{Run zhat}
\description{
Each function runs the zhat command of its name. \code{zhat_load} opens an earlier run, and \code{zhat_run} runs any
other command. zhat is found through the environment variable \env{ZHAT_HOME}, and then on the path.
}
\usage{
zhat_sample(model, data = NULL, ..., stan_csv = TRUE)
zhat_evidence(model, data = NULL, ..., normalise_priors = TRUE)
zhat_laplace(model, data = NULL, ..., normalise_priors = TRUE)
zhat_pathfinder(model, data = NULL, ...)
zhat_predict(model, data = NULL, ...)
zhat_resume(fit, ...)
zhat_compare(...)
zhat_load(folder)
zhat_run(command, ...)
}
\arguments{
\item{model}{The path or the text of a Stan program, or any other name of a model that zhat takes.}
\item{data}{A named list, a data frame, a path, or an unnamed list of those. A factor stands for its codes.}
\item{...}{The command's flags, with \code{_} for \code{-}. \code{TRUE} gives a flag without a value, and a vector repeats
it. For \code{zhat_compare} and \code{zhat_run}, arguments without a name are the command's runs or models.}
\item{stan_csv}{Whether the run also writes the files from which its draws are read. If not, they are exported on demand.}
\item{normalise_priors}{Whether log Z includes the constant that a truncated or ordered prior lacks.}
\item{fit}{A \code{\link{zhat_fit}}, or its folder.}
\item{folder}{The folder of a finished run on this machine.}
\item{command}{A command such as \code{"check"}.}
}
\details{
A run is on this machine's threads unless \code{master} says otherwise, and its folder is a new one under
\file{zhat-runs} unless \code{out} names one. An interrupted run can be finished by \code{zhat_resume}.

Progress arrives as messages. Warnings have a \code{code} and the class \code{zhat_warning}, and also \code{zhat_unreliable} if they forbid
using the result. Errors have the class \code{zhat_error}, and also \code{zhat_bad_input} or \code{zhat_run_error}.
}
\value{
A \code{\link{zhat_fit}}. \code{zhat_compare} returns a data frame with a row for each run and the attribute
\code{reliable}, and \code{zhat_run} the command's JSON as a list.
}
\examples{
\dontrun{
program <- "data { int n, k; } parameters { real<lower=0, upper=1> p; } model { p ~ beta(1, 1); k ~ binomial(n, p); }"
fit <- zhat_sample(program, data = list(n = 16, k = 4), seed = 1)
zhat_evidence(program, data = list(n = 16, k = 4), seed = 1)$log_z
}
}
