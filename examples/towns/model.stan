// Daily sales rise with the temperature, from a level that differs between towns.
data {
  int<lower=0> N;
  int<lower=1> J;
  array[N] int<lower=1, upper=J> town;
  vector[N] temp;
  vector[N] sales;
}
parameters {
  real level;
  real slope;
  real<lower=0> sigma;
  real<lower=0> tau;
  vector<multiplier=tau>[J] u;
}
model {
  level ~ normal(30, 10);
  slope ~ normal(0, 2);
  sigma ~ normal(0, 5);
  tau ~ normal(0, 5);
  u ~ normal(0, tau);
  sales ~ normal(level + u[town] + slope * (temp - 18), sigma);
}
generated quantities {
  vector[N] log_lik;
  vector[N] sales_rep;
  for (n in 1:N) {
    real expected = level + u[town[n]] + slope * (temp[n] - 18);
    log_lik[n] = normal_lpdf(sales[n] | expected, sigma);
    sales_rep[n] = normal_rng(expected, sigma);
  }
}
