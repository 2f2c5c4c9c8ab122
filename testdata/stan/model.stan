// Two blended images: equations 3, 4 and B1 of Bag, Kim, Linder & Shafieloo (arXiv:2010.03774).
// Every prior is flat between the bounds below. There are no arrays, so old and new Stan both accept it.
functions {
  // One image of unit amplitude, tau days after it starts.
  real image(real tau, real b, real sigma, row_vector c, real last) {
    if (tau > 0) {
      real x = tau / last - 1;
      real second = 2 * square(x) - 1;
      real series = 1 + c[1] * x + c[2] * second + c[3] * x * (2 * second - 1) + c[4] * (2 * square(second) - 1);
      return series * exp(-square((log(tau) - b) / sigma + sigma) / 2);
    }
    return 0;
  }
}
data {
  int points;
  int bands;
  vector[points] band; // from 1
  vector[points] time; // days from the first point
  vector[points] flux;
  vector[points] error;
  vector[bands] last;      // each band's last time
  vector[bands] amplitude; // half of each band's largest flux
}
parameters {
  real<lower=0, upper=30> delay;
  real<lower=0, upper=4> ratio;
  real<lower=-5, upper=5> t1;
  vector<lower=3, upper=4.1>[bands] b;
  vector<lower=0.4, upper=0.8>[bands] sigma;
  vector<lower=0.4, upper=2>[bands] c0;
  matrix<lower=-5, upper=5>[bands, 4] c;
}
model {
  vector[points] blend;
  for (j in 1:bands) {
    row_vector[4] own = c[j];
    real scale = amplitude[j] * c0[j];
    for (i in 1:points) {
      if (band[i] == j) {
        real tau = time[i] - t1;
        blend[i] = scale * (image(tau, b[j], sigma[j], own, last[j]) + ratio * image(tau - delay, b[j], sigma[j], own, last[j]));
      }
    }
  }
  flux ~ normal(blend, error);
}
