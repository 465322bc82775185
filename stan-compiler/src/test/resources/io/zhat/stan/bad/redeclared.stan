parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  real mu = 1;
}
