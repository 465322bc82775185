parameters {
  real mu;
  real<lower=0> sigma;
}
model {
  vector[3] v = rep_vector(mu, 3);
  for (i in 1:4) target += v[i];
}
