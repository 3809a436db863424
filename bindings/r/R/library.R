# The one way into the compiled library, and R's arguments in the forms that it takes.

# CRAN allows its checks two cores.
.onLoad <- function(libname, pkgname) {
  is_limited <- !tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false")
  if (is_limited && !nzchar(Sys.getenv("OMP_THREAD_LIMIT"))) Sys.setenv(OMP_THREAD_LIMIT = "2")
}

call_library <- function(.name, ...) {
  progress <- getOption("maxpca.progress", interactive())
  if (isTRUE(progress)) {
    bar <- progress_bar()
    on.exit(bar$erase())
    progress <- bar$draw
  }
  reply <- .Call(C_call, .name, plain(list(...)), progress)
  if (!is.null(reply[["error"]])) refuse(reply$error, class = if (reply$system_error != 0) "maxpca_file_error")
  for (note in Filter(function(note) note$is_warning, reply$notes)) {
    warning(warningCondition(note$text, variables = note$variables,
                             class = c(paste0("maxpca_", note$kind), "maxpca_warning")))
  }
  reply$result
}

refuse <- function(..., class = NULL) stop(errorCondition(paste0(...), class = c(class, "maxpca_error")))

# A value in the few types that the compiled part reads.
plain <- function(value, name = "an argument") {
  if (inherits(value, c("Date", "POSIXt"))) return(sub("T00:00:00", "", format(value, "%Y-%m-%dT%H:%M:%S")))
  if (is.character(value) || is.factor(value)) return(as_utf8(as.character(value)))
  if (inherits(value, "integer64")) return(as.double(value))
  if (is.list(value)) {
    items <- Map(plain, unname(value), if (is.null(names(value))) rep(name, length(value)) else names(value))
    return(if (is.null(names(value))) items else stats::setNames(items, as_utf8(names(value))))
  }
  if (typeof(value) %in% c("NULL", "logical", "integer", "double", "raw", "externalptr")) return(value)
  refuse("`", name, "` cannot be of the class ", class(value)[1])
}

# In the C locale R does not know the encoding of its text, which nearly always is UTF-8.
as_utf8 <- function(text) {
  if (Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX") && length(text) > 0) {
    Encoding(text) <- ifelse(Encoding(text) == "unknown" & validUTF8(text), "UTF-8", Encoding(text))
  }
  enc2utf8(text)
}

path_of <- function(file) {
  if (!is.character(file) || length(file) != 1 || is.na(file)) refuse("a file must be given by its path")
  charToRaw(path.expand(enc2native(file)))
}

window_of <- function(window) if (inherits(window, "difftime")) as.double(window, units = "days") else window

# As with match.arg, the start of a word will do. The library refuses any other.
completed <- function(word, choices) {
  if (identical(word, choices)) return(choices[1])
  found <- if (is.character(word) && length(word) == 1) pmatch(word, choices) else NA
  if (is.na(found)) word else choices[found]
}

# What is drawn follows set.seed, unless it is given a seed.
seed_or_drawn <- function(seed) if (is.null(seed)) sample.int(.Machine$integer.max, 1) else seed

progress_bar <- function() {
  width <- 25
  shown <- ""
  show <- function(line) {
    if (line != shown) cat("\r", strrep(" ", nchar(shown)), "\r", line, sep = "", file = stderr())
    shown <<- line
  }
  draw <- function(task, share) {
    done <- floor(width * share)
    show(sprintf("%s [%s%s] %d%%", task, strrep("#", done), strrep(".", width - done), floor(100 * share)))
  }
  list(draw = draw, erase = function() show(""))
}
