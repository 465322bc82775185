parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  mu ~ normal_lpdf(0, 1);
}
