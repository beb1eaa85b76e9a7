\name{bf.test}
\alias{bf.test}
\alias{bf.test.default}
\alias{bf.test.formula}
\alias{bf.sumtest}
\title{Behrens-Fisher Test of Two Means}
\description{
  Tests the difference between the means of two independent groups whose variances may differ,
  from the data (\code{bf.test}) or from summary statistics (\code{bf.sumtest}). It is called as
  the two-sample \code{\link[stats]{t.test}} is.
}
\usage{
bf.test(x, ...)

\method{bf.test}{default}(x, y = NULL,
        alternative = c("two.sided", "less", "greater"),
        mu = 0, paired = FALSE, var.equal = FALSE, conf.level = 0.95,
        ..., method = NULL, var.ratio = NULL)

\method{bf.test}{formula}(formula, data = NULL, subset, na.action, ...)

bf.sumtest(mean1, sd1, n1, mean2, sd2, n2,
           alternative = c("two.sided", "less", "greater"),
           mu = 0, conf.level = 0.95, method = NULL, var.ratio = NULL)
}
\arguments{
  \item{x, y}{the two groups: numeric vectors, or data frames of one column. \pkg{haven}'s labelled
    vectors, \code{integer64} and \code{difftime} are accepted. Missing values are left out and
    counted.}
  \item{alternative}{\code{"greater"} means that the first mean minus the second exceeds
    \code{mu}. It can be abbreviated.}
  \item{mu}{the first mean minus the second, under the null hypothesis.}
  \item{paired, var.equal}{accepted as \code{FALSE} only, so that calls to \code{t.test} carry over.}
  \item{conf.level}{the level of the confidence interval.}
  \item{method}{the name of a method: see Methods. \code{NULL} means \code{"calibrated"}, or
    \code{"exact"} if \code{var.ratio} is given.}
  \item{var.ratio}{the true variance of the first group over that of the second, if it is known
    from outside these data.}
  \item{formula}{\code{value ~ group}, where \code{group} has two levels in use. The first level is
    the first group.}
  \item{data, subset, na.action}{as in \code{\link[stats]{model.frame}}.}
  \item{mean1, sd1, n1, mean2, sd2, n2}{each group's mean, standard deviation and size.}
  \item{\dots}{arguments for the default method. One that it does not know is an error.}
}
\section{Methods}{
  All use Welch's statistic and assume normal data. They differ in the distribution that they refer
  it to.
  \describe{
    \item{\code{"calibrated"}}{Welch's test with its degrees of freedom lowered just enough to hold
      the level at every ratio of the variances. It is this project's own construction, and its
      guarantee is numerical.}
    \item{\code{"welch"}}{The result of \code{t.test}.}
    \item{\code{"exact"}}{The exact distribution, \code{\link{pbehrens}}, at a known
      \code{var.ratio}.}
    \item{\code{"plugin"}}{That distribution at the ratio of the sample variances. It is not exact,
      and holds its level less well than Welch's test.}
    \item{\code{"fisher"}}{Fisher's fiducial test.}
  }
}
\value{
  An \code{"htest"} with the components of \code{t.test}'s result, for which \code{broom::tidy}
  gives the same columns. \code{parameter} is \code{NULL} for the methods that have no degrees of
  freedom. There are also:
  \item{log.p.value}{the natural log of the p-value, which stays accurate when that underflows to 0.}
  \item{n, sd}{the two groups' sizes and standard deviations.}
  \item{missing}{the number of observations left out for a missing value or group.}
  \item{var.ratio}{the known ratio, or \code{NULL}.}
  \item{cautions}{the text of any warnings.}
}
\note{
  \pkg{onewaytests} also has a \code{bf.test}, which is the Brown-Forsythe test. Whichever package
  is attached last masks the other: write \code{behrensfisher::bf.test} if you use both.
}
\seealso{\code{\link{bf.tost}}, \code{\link{bf.noninf}}, \code{\link{power.bf.test}}, and
  \link{behrensfisher} for the classes of errors and warnings.}
\examples{
bf.test(weight ~ group, data = PlantGrowth, subset = group != "trt1")

automatic <- mtcars$mpg[mtcars$am == 0]
manual <- mtcars$mpg[mtcars$am == 1]
bf.test(automatic, manual, alternative = "less", conf.level = 0.9)
bf.test(automatic, manual, method = "welch")$p.value
t.test(automatic, manual)$p.value

bf.sumtest(mean1 = 12.1, sd1 = 4.2, n1 = 6, mean2 = 8.3, sd2 = 1.5, n2 = 24)
}
\keyword{htest}
