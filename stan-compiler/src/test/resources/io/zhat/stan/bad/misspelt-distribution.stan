parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  mu ~ normall(0, 1);
}
