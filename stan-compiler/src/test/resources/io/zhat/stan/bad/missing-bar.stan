parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  target += normal_lpdf(mu, 0, 1);
}
