data {
  int N;
  int K;
  int J;
  matrix[N, K] X;
  array[N] int<lower=1, upper=J> g;
  array[N] int<lower=0, upper=1> y;
}
parameters {
  real mu;
  real<lower=0> tau;
  vector[J] a;
  vector[K] b;
}
model {
  mu ~ normal(0, 2);
  tau ~ exponential(1);
  a ~ normal(mu, tau);
  b ~ normal(0, 2);
  y ~ bernoulli_logit(a[g] + X * b);
}
