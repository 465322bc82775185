parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  target += normal_rng(0, 1);
}
