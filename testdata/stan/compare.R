#!/usr/bin/env Rscript
# Fits one lightcurve with Unblend and with Stan, and compares posteriors and speed.
#
#   compare.R UNBLEND [CURVE] [STAN_CHAINS]
#
# CURVE is a CSV with the columns mjd, band, flux and fluxerr. Without it, or with "-", a double is simulated.
# Stan runs STAN_CHAINS chains (default 4) under each of its two metrics, at minutes a chain.
# Needs the R packages rstan and posterior.

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) == 0) stop("usage: compare.R UNBLEND [CURVE] [STAN_CHAINS]", call. = FALSE)
folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))

# Runs Unblend, and returns the CPU seconds of the whole process.
unblend <- function(...) {
  spent <- system.time(status <- system2(arguments[1], c(...), stdout = FALSE))
  if (status != 0) stop("unblend failed", call. = FALSE)
  spent[["user.child"]] + spent[["sys.child"]]
}

simulate <- function() {
  catalog <- tempfile()
  unblend("simulate", catalog, "-n 1 --images 2 --delay 15 --ratio 1 --cadence paper --noise 5% --baseline 0")
  list.files(file.path(catalog, "curves"), full.names = TRUE)[1]
}

# delay is a matrix with one column a chain.
describe <- function(sampler, delay, seconds, divergent) {
  ess <- posterior::ess_bulk(delay)
  quantiles <- quantile(delay, c(0.16, 0.5, 0.84), names = FALSE)
  data.frame(sampler, q16 = quantiles[1], q50 = quantiles[2], q84 = quantiles[3],
             divergent = mean(divergent), ess, seconds, ess_per_second = ess / seconds)
}

fit_unblend <- function(curve) {
  file <- tempfile(fileext = ".csv")
  seconds <- unblend("fit", shQuote(curve), "--as-published --no-save --chains 4 --draws 1000",
                     "--prior delay=0:30 --prior ratio=0:4 --samples", file)
  draws <- read.csv(file)
  describe("unblend", sapply(split(draws$delay, draws$chain), identity), seconds, draws$divergent)
}

stan_data <- function(curve) {
  table <- read.csv(curve, comment.char = "#")
  band <- match(table$band, unique(table$band))
  time <- table$mjd - min(table$mjd)
  largest <- function(values) as.array(unname(sapply(split(values, band), max)))
  list(points = nrow(table), bands = max(band), band = band, time = time, flux = table$flux, error = table$fluxerr,
       last = largest(time), amplitude = largest(table$flux) / 2)
}

# Stan's seconds leave out compiling and starting R.
fit_stan <- function(metric, model, data, chains) {
  fit <- suppressWarnings(rstan::sampling(model, data, chains = chains, seed = 1, refresh = 0, control = list(metric = metric)))
  describe(paste("stan", metric), as.matrix(as.array(fit)[, , "delay"]), sum(rstan::get_elapsed_time(fit)),
           rstan::get_divergent_iterations(fit))
}

curve <- if (length(arguments) < 2 || arguments[2] == "-") simulate() else arguments[2]
chains <- if (length(arguments) < 3) 4 else as.integer(arguments[3])
ours <- fit_unblend(curve)

# Debian's BH package leaves the Boost headers in the system folder.
suppressMessages(library(rstan))
boost <- if (dir.exists(system.file("include", "boost", package = "BH"))) NULL else "/usr/include"
model <- stan_model(file.path(folder, "model.stan"), boost_lib = boost)

results <- do.call(rbind, c(list(ours), lapply(c("diag_e", "dense_e"), fit_stan, model, stan_data(curve), chains)))
results$unblend_faster <- ours$ess_per_second / results$ess_per_second
print(results, digits = 4, row.names = FALSE)
