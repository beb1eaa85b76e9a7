# The reticulate transport, for plain R and RStudio.

install_advice <- paste0(
  "In a terminal, run: bfcore install r\n",
  "Or in R, run: behrensfisher::bf.setup(\"<the folder of the bfcore download>\")\n",
  "Then restart R."
)

# The Python that `bfcore install r` was run with, or NULL if R alone installed the package.
recorded_python <- function() {
  record <- file.path(getNamespaceInfo("behrensfisher", "path"), "python-path")
  if (!file.exists(record)) {
    return(NULL)
  }
  lines <- readLines(record, encoding = if (on_windows()) "UTF-8" else "unknown", warn = FALSE)
  if (length(lines) == 2L && lines[[1L]] == "1") lines[[2L]]
}

on_windows <- function() {
  .Platform$OS.type == "windows"
}

# R puts the system's folders on LD_LIBRARY_PATH, which makes any other Python that it starts load
# the system's libpython in place of its own. The loader searches those folders last in any case.
without_system_libraries <- function(code) {
  original <- Sys.getenv("LD_LIBRARY_PATH")
  if (nzchar(original)) {
    folders <- strsplit(original, ":", fixed = TRUE)[[1L]]
    system <- grepl("^(/usr(/local)?)?/lib(64)?(/[^/]+-linux-[^/]+)?/?$", folders)
    Sys.setenv(LD_LIBRARY_PATH = paste(folders[!system], collapse = ":"))
    on.exit(Sys.setenv(LD_LIBRARY_PATH = original))
  }
  code
}

check_recorded <- function(recorded) {
  if (is.null(recorded)) {
    fail("engine", "The bfcore engine has not been set up.\n", install_advice)
  }
  if (!file.exists(recorded)) {
    fail("engine", "The bfcore engine was in ", recorded, ", which is gone.\n", install_advice)
  }
  if (Sys.getlocale("LC_CTYPE") == "C" && any(charToRaw(recorded) > 127L)) {
    fail(
      "engine", "reticulate cannot read the path ", recorded, " in the C locale.\n",
      "Start R in a UTF-8 locale, for example with: LC_ALL=C.UTF-8 R"
    )
  }
}

# As reticulate starts Debian's Python, it skips an environment's .pth files. An engine that was
# installed with `pip install --editable` is found only through one of those.
read_path_files <- function() {
  if (!reticulate::py_module_available("bfcore_bridges")) {
    paths <- unlist(reticulate::import("sys")$path)
    lapply(paths[basename(paths) == "site-packages"], reticulate::import("site")$addsitedir)
  }
}

start_python <- function(recorded) {
  chosen <- nzchar(Sys.getenv("RETICULATE_PYTHON"))
  if (!chosen) {
    check_recorded(recorded)
    # Only this variable keeps reticulate from preferring a Python project in the working folder.
    Sys.setenv(RETICULATE_PYTHON = recorded)
    on.exit(Sys.unsetenv("RETICULATE_PYTHON"))
  }
  tryCatch(
    without_system_libraries({
      if (!chosen) {
        reticulate::use_python(recorded, required = TRUE) # Warns if the user had asked for another.
      }
      reticulate::py_config()
    }),
    error = function(error) {
      fail(
        "engine", "The bfcore engine could not start: ", conditionMessage(error), "\n",
        if (chosen) unbind_advice else install_advice
      )
    }
  )
}

unbind_advice <- paste(
  "Restart R, and before anything else starts Python, run:",
  "Sys.unsetenv(\"RETICULATE_PYTHON\"); behrensfisher::bf.crit(0.05, 10, 10, 1, 1)",
  sep = "\n"
)

# Stop because the session's Python has no usable engine. The remedy depends on who chose it.
fail_in_python <- function(problem, recorded) {
  python <- reticulate::py_config()$python
  # Environments link to a shared interpreter, so it is the folders that tell them apart.
  folder <- function(path) normalizePath(dirname(path), "/", mustWork = FALSE)
  if (is.null(recorded) || folder(python) == folder(recorded)) {
    fail("engine", python, " ", problem, ".\n", install_advice)
  }
  fail(
    "engine", "This R session is bound to another Python, ", python, ", which ", problem, ".\n",
    unbind_advice, "\nOr, to keep that Python, install bfcore in it and run: bfcore install r"
  )
}

start_reticulate <- function() {
  if (identical(commandArgs()[1L], "rpy2")) { # There, reticulate can crash the process.
    fail(
      "engine", "R is running inside Python. In Python, run:\n",
      "import bfcore_bridges.r; bfcore_bridges.r.attach()"
    )
  }
  if (!requireNamespace("reticulate", quietly = TRUE)) {
    fail("engine", "The reticulate package is missing. In R, run: install.packages(\"reticulate\")")
  }
  recorded <- recorded_python()
  if (!reticulate::py_available(initialize = FALSE)) {
    start_python(recorded)
  }
  suspendInterrupts(read_path_files())
  import <- function(module, name) {
    tryCatch(
      suspendInterrupts(reticulate::py_get_attr(reticulate::import(module, convert = FALSE), name)),
      error = function(error) fail_in_python("has no working bfcore engine", recorded)
    )
  }
  py_call <- reticulate::py_call # Quicker than calling the object, and looked up only once.
  py_to_r <- reticulate::py_to_r
  # The version is read directly, so that a mismatch is reported however the messages may change.
  found <- py_to_r(import("bfcore", "__version__"))
  wanted <- getNamespaceVersion("behrensfisher")[[1L]]
  if (!identical(found, wanted)) {
    fail_in_python(paste0("has bfcore ", found, ", but this R package needs ", wanted), recorded)
  }
  answer <- import("bfcore_bridges.r.entry", "answer")
  # An interrupt that R takes while Python is running can crash reticulate 1.28. So R takes it
  # between requests, and in_steps() keeps those short.
  function(request) suspendInterrupts(py_to_r(py_call(answer, request)))
}
