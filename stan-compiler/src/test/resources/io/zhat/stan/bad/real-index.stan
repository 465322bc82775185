parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  target += [1, 2][mu];
}
