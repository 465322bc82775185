// The same sales, with one level for all towns.
data {
  int<lower=0> N;
  vector[N] temp;
  vector[N] sales;
}
parameters {
  real level;
  real slope;
  real<lower=0> sigma;
}
model {
  level ~ normal(30, 10);
  slope ~ normal(0, 2);
  sigma ~ normal(0, 5);
  sales ~ normal(level + slope * (temp - 18), sigma);
}
