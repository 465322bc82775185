functions {
  real f(real x) { return x; }
}
parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  target += reduce_sum(f, {1.0}, 1);
}
