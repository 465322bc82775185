data { int N; vector[N] y; real scale; }
parameters { real mu; }
model { mu ~ normal(0, scale); y ~ normal(mu, 1); }
generated quantities {
  vector[N] log_lik;
  for (n in 1:N) log_lik[n] = normal_lpdf(y[n] | mu, 1);
}
