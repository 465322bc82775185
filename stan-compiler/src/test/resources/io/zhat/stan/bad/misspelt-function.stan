parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  target += inv_logti(mu);
}
