\name{bf.setup}
\alias{bf.setup}
\title{Install or Repair the Engine}
\description{
  Connects this package to a bfcore engine, installing one if asked, and checks the pair against a
  published answer. It is not needed after \command{bfcore install r}.
}
\usage{
bf.setup(source = NULL, python = NULL, lib = NULL)
}
\arguments{
  \item{source}{the folder of the bfcore download, a wheel, or a URL that \command{pip} accepts.
    The engine is installed from it into an environment of its own, under
    \code{tools::R_user_dir("behrensfisher", "data")}. With \code{NULL}, a Python that already has
    bfcore is used.}
  \item{python}{the path of a Python, version 3.11 or later. By default, the usual places are
    searched.}
  \item{lib}{the \R library to install in. By default, it is the one that holds the package now.}
}
\details{
  The package is replaced by the engine's own copy of it, so that their versions match.
  \pkg{reticulate} is installed if it is missing. Installing downloads the engine's dependencies.
}
\value{The path of the engine's Python, invisibly.}
\examples{
\dontrun{
# This downloads and installs software.
bf.setup("~/Downloads/bfcore")
}
}
\keyword{utilities}
