# A transport is a function from a raw request to a raw reply. Python's attach() supplies one that
# goes through rpy2. Failing that, the first request starts one that goes through reticulate.
engine <- new.env(parent = emptyenv())

use_transport <- function(transport) {
  engine$transport <- transport
  invisible()
}

# Ask the engine to carry out an operation. `arguments` is a named list of NULLs and of double and
# character vectors without attributes. bridges/r/wire.py describes the messages.
ask <- function(operation, arguments) {
  fields <- c(list(paste(c("operation", names(arguments)), collapse = " "), operation), arguments)
  names(fields) <- NULL
  request <- serialize(fields, NULL, xdr = FALSE, version = 2L)
  if (is.null(engine$transport)) {
    use_transport(start_reticulate())
  }
  bytes <- engine$transport(request)
  if (is.null(bytes)) { # rpy2's reply when a KeyboardInterrupt strikes in its own code.
    interrupt()
  }
  fields <- unserialize(bytes)
  reply <- fields[-1L]
  names(reply) <- fields[[1L]]
  if (!is.null(reply$failure)) {
    if (reply$failure == "interrupt") interrupt() else fail(reply$failure, reply$message)
  }
  for (message in reply$warnings) {
    caution(message)
  }
  reply
}
