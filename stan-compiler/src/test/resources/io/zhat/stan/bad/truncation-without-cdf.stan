functions {
  real mine_lpdf(real y) { return -y; }
}
parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  mu ~ mine() T[0, ];
}
