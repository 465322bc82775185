parameters {
  real mu;
  real<lower=0> sigma;
}
generated quantities {
  mu ~ normal(0, 1);
}
