bf.setup <- function(source = NULL, python = NULL, lib = NULL) {
  if (!all(vapply(list(source, python, lib), function(x) is.null(x) || is_string(x), NA))) {
    refuse("'source', 'python' and 'lib' must each be a single path, or NULL.")
  }
  python <- if (is.null(source)) existing_engine(python) else new_engine(source, python)
  lib <- prepare_library(lib)
  if (!nzchar(system.file(package = "reticulate"))) {
    install_reticulate(lib)
  }
  # This package's files are about to be replaced, so read all that may still be needed of them.
  eapply(environment(bf.setup), force, all.names = TRUE)
  bfcore <- c("-P", "-m", "bfcore_bridges")
  run_step("Installing the R package", python, c(bfcore, "install", "r", "--library", lib))
  run_step("Checking it with a known answer", python, c(bfcore, "doctor", "r", "--library", lib))
  message("Ready. Restart R, then run: library(behrensfisher)")
  invisible(python)
}

# What Python printed, with a "status" attribute if it failed.
run_python <- function(python, arguments) {
  tryCatch(
    suppressWarnings(without_system_libraries(
      system2(python, shQuote(arguments), stdout = TRUE, stderr = TRUE)
    )),
    error = function(error) structure(paste(python, "could not be run."), status = 1L)
  )
}

run_step <- function(step, python, arguments) {
  message(step, "...")
  output <- run_python(python, arguments)
  if (!is.null(attr(output, "status"))) {
    fail("engine", step, " failed:\n", paste(utils::tail(output, 12L), collapse = "\n"))
  }
}

# The first Python in which `code` runs: the one given, or else one of the usual ones.
find_python <- function(python, code) {
  if (is.null(python)) {
    on_path <- Sys.which(c("python3", "python", "py", paste0("python3.", 19:11)))
    per_user <- if (on_windows()) {
      Sys.glob(file.path(Sys.getenv("LOCALAPPDATA"), "Programs/Python/Python3*/python.exe"))
    }
    python <- c(Sys.getenv("RETICULATE_PYTHON"), on_path, per_user)
  }
  Find(
    function(path) is.null(attr(run_python(path, c("-c", code)), "status")),
    unique(path.expand(python[nzchar(python)]))
  )
}

existing_engine <- function(python) {
  found <- find_python(python, "import bfcore_bridges")
  if (is.null(found)) {
    fail(
      "engine", if (is.null(python)) "No Python with bfcore was found" else
        paste(python, "does not have bfcore"),
      ". To install it, run: bf.setup(\"<the folder of the bfcore download>\")"
    )
  }
  found
}

# Install the engine in an environment of its own, so that no other Python work is disturbed.
new_engine <- function(source, python) {
  if (file.exists(source)) {
    source <- normalizePath(source)
  } else if (!grepl("://", source, fixed = TRUE)) { # pip would look a bare name up on the internet.
    refuse("'source' must be the bfcore folder, a wheel or a URL, but ", source, " does not exist.")
  }
  base <- find_python(python, "import sys; sys.exit(sys.version_info < (3, 11))")
  if (is.null(base)) {
    fail(
      "engine", "Python 3.11 or later was not found. Install it from python.org, or run ",
      "reticulate::install_python(), and give its path as 'python'."
    )
  }
  folder <- file.path(tools::R_user_dir("behrensfisher", "data"), "engine")
  python <- file.path(folder, if (on_windows()) "Scripts/python.exe" else "bin/python")
  if (is.null(find_python(python, "import pip"))) {
    step <- paste("Making a Python environment in", folder)
    run_step(step, base, c("-m", "venv", "--clear", folder))
  }
  run_step("Installing the engine", python, c("-m", "pip", "install", "--upgrade", source))
  python
}

# The library that holds the package now, or else the one that install.packages() would use.
prepare_library <- function(lib) {
  if (is.null(lib)) {
    usual <- c(dirname(find.package("behrensfisher", quiet = TRUE)), .libPaths()[[1L]])
    personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep, fixed = TRUE)[[1L]]
    lib <- c(usual[file.access(usual, 2L) == 0L], personal)[[1L]]
  }
  dir.create(lib, showWarnings = FALSE, recursive = TRUE)
  normalizePath(lib, "/", mustWork = FALSE)
}

install_reticulate <- function(lib) {
  message("Installing reticulate...")
  utils::install.packages("reticulate", lib = lib)
  if (!nzchar(system.file(package = "reticulate", lib.loc = lib))) {
    fail("engine", "reticulate could not be installed. Run install.packages(\"reticulate\") first.")
  }
}
