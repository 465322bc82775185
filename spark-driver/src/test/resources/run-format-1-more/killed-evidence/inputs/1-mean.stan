data { int N; vector[N] y; }
parameters { real mu; real unused; }
model { mu ~ normal(0, 1); unused ~ normal(0, 1); y ~ normal(mu, 1); }
