\name{bf.crit}
\alias{bf.crit}
\alias{bf.size}
\title{Critical Values and True Error Rates}
\description{
  \code{bf.crit} gives the value that Welch's statistic must exceed for a method to reject.
  \code{bf.size} gives the exact probability that the method rejects a true null hypothesis.
}
\usage{
bf.crit(alpha, n1, n2, sd1, sd2, tails = 2, method = NULL)

bf.size(alpha, n1, n2, var.ratio, tails = 2, method = NULL)
}
\arguments{
  \item{alpha}{the significance level.}
  \item{n1, n2}{the sizes of the groups.}
  \item{sd1, sd2}{the sample standard deviations.}
  \item{var.ratio}{the true variance of the first group over that of the second, from 0 to
    \code{Inf}.}
  \item{tails}{1 or 2.}
  \item{method}{as in \code{\link{bf.test}}. In \code{bf.crit}, \code{"exact"} and \code{"plugin"}
    give the same number.}
}
\value{
  A numeric vector. All arguments but \code{tails} and \code{method} are recycled, and \code{NA}
  gives \code{NA}.
}
\examples{
bf.crit(c(0.05, 0.01), n1 = 5, n2 = 15, sd1 = 2, sd2 = 1)

# Welch's test rejects too often when the small group is the more variable
bf.size(0.05, n1 = 5, n2 = 50, var.ratio = c(0.1, 1, 10), method = "welch")
bf.size(0.05, n1 = 5, n2 = 50, var.ratio = c(0.1, 1, 10))
}
\keyword{htest}
