parameters { real<lower=0> rate; real mu; }
model { rate ~ gamma(20, 10); mu ~ normal(rate, 1); }
