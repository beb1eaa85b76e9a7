# The call that entered the package, which is the one that the user wrote.
user_call <- function() {
  package <- environment(user_call)
  for (frame in seq_len(sys.nframe())) {
    if (identical(environment(sys.function(frame)), package)) {
      return(sys.call(frame))
    }
  }
}

# `kind` is "input", "engine" or "internal": see ?behrensfisher.
fail <- function(kind, ...) {
  class <- c(paste0("behrensfisher_", kind, "_error"), "behrensfisher_error")
  stop(errorCondition(paste0(...), class = class, call = user_call()))
}

refuse <- function(...) {
  fail("input", ...)
}

caution <- function(message) {
  warning(warningCondition(message, class = "behrensfisher_warning", call = user_call()))
}

# Do what R does on Ctrl-C, for one that arrived while the engine was working.
interrupt <- function() {
  signalCondition(structure(list(), class = c("interrupt", "condition")))
  invokeRestart("abort")
}

quoted <- function(text) {
  paste(encodeString(text, quote = "\""), collapse = ", ")
}
