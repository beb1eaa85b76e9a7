\name{Behrens}
\alias{Behrens}
\alias{dbehrens}
\alias{pbehrens}
\alias{qbehrens}
\alias{rbehrens}
\title{The Exact Distribution of Welch's Statistic}
\description{
  Density, distribution function, quantile function and random generation for Welch's statistic,
  when two normal samples have equal means and a known ratio of variances.
}
\usage{
dbehrens(x, n1, n2, var.ratio, log = FALSE)
pbehrens(q, n1, n2, var.ratio, lower.tail = TRUE, log.p = FALSE)
qbehrens(p, n1, n2, var.ratio, lower.tail = TRUE, log.p = FALSE)
rbehrens(n, n1, n2, var.ratio)
}
\arguments{
  \item{x, q}{quantiles.}
  \item{p}{probabilities.}
  \item{n}{the number of values to draw, or a vector of that length.}
  \item{n1, n2}{the sample sizes (not degrees of freedom): whole numbers of at least 2.}
  \item{var.ratio}{the true variance of the first group over that of the second, from 0 to
    \code{Inf}.}
  \item{log, log.p}{whether densities or probabilities are logs.}
  \item{lower.tail}{whether probabilities are \eqn{P(T \le x)}{P(T <= x)} or \eqn{P(T > x)}.}
}
\details{
  This is not the fiducial distribution of \code{method = "fisher"}, which \pkg{asht} has as
  \code{pbf} and \code{qbf}.

  \code{rbehrens} seeds the engine's generator from \R's at each call, so \code{\link{set.seed}}
  makes it repeatable. Two calls do not give the same values as one call for their total.
}
\value{
  A numeric vector, as from \code{\link[stats]{pt}} and its family. The arguments are recycled,
  \code{NA} gives \code{NA}, and a value out of range gives \code{NaN} with a warning.
}
\examples{
pbehrens(2.1, n1 = 5, n2 = 10, var.ratio = c(0.5, 2), lower.tail = FALSE)
qbehrens(0.975, n1 = 5, n2 = 10, var.ratio = 0.5)

set.seed(1)
hist(rbehrens(10000, 8, 12, 4), breaks = 60, freq = FALSE, main = NULL, xlab = "t")
curve(dbehrens(x, 8, 12, 4), add = TRUE)
}
\keyword{distribution}
