parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  real<lower=0> s;
}
