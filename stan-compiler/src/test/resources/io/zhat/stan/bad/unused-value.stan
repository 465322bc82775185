parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  normal_lpdf(mu | 0, 1);
}
