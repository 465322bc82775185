parameters { real<lower=0, upper=1> p; }
transformed parameters { vector[2] odds = [p / (1 - p), (1 - p) / p]'; }
model { 7 ~ binomial(10, p); }
generated quantities { int next = bernoulli_rng(p); }
