parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  break;
}
