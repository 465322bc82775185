// a vectorised regression with group effects
parameters { real mu; real<lower=0> tau; vector[J] a; vector[K] b; }
model { tau ~ exponential(1); a ~ normal(mu, tau); b ~ normal(0, 2); z ~ bernoulli_logit(a[g] + X * b); }

// a loop with weights, and a predictor of the group
parameters { vector[K] b; real c; real<lower=0> s; }
model { for (n in 1:N) target += w[n] * normal_lpdf(y[n] | X[n] * b + c * level[g[n]], s); }

// centred predictors, a sum of priors and a _glm function, in the manner of brms
transformed data {
  int Kc = K - 1; matrix[N, Kc] Xc; vector[Kc] means; int prior_only = 0;
  for (i in 2:K) { means[i - 1] = mean(X[, i]); Xc[, i - 1] = X[, i] - means[i - 1]; }
}
parameters { vector[Kc] b; real Intercept; real<lower=0> sigma; }
transformed parameters {
  real lprior = 0;
  lprior += student_t_lpdf(sigma | 3, 0, 2.5) - 1 * student_t_lccdf(0 | 3, 0, 2.5);
}
model { if (!prior_only) { target += normal_id_glm_lpdf(y | Xc, Intercept, b, sigma); } target += lprior; }
generated quantities { real b_Intercept = Intercept - dot_product(means, b); }

// correlated effects that are not centred
parameters { real Intercept; vector<lower=0>[2] sd_1; matrix[2, J] z_1; cholesky_factor_corr[2] L; real<lower=0> shape; }
transformed parameters {
  matrix[J, 2] r = transpose(diag_pre_multiply(sd_1, L) * z_1);
  vector[J] r_1 = r[, 1]; vector[J] r_2 = r[, 2];
}
model {
  vector[N] mu = rep_vector(0.0, N);
  mu += Intercept;
  for (n in 1:N) mu[n] += r_1[g[n]] * w[n] + r_2[g[n]] * y[n];
  target += neg_binomial_2_log_lpmf(counts | mu, shape);
  target += std_normal_lpdf(to_vector(z_1));
}
generated quantities { corr_matrix[2] Cor = multiply_lower_tri_self_transpose(L); }

// censoring
parameters { vector[K] b; real<lower=0> shape; }
model {
  vector[N] mu = exp(X * b);
  for (n in 1:N) {
    if (cens[n] == 0) target += weibull_lpdf(w[n] | shape, mu[n] / tgamma(1 + 1 / shape));
    else if (cens[n] == 1) target += weibull_lccdf(w[n] | shape, mu[n] / tgamma(1 + 1 / shape));
    else target += weibull_lcdf(w[n] | shape, mu[n] / tgamma(1 + 1 / shape));
  }
}

// an ordinal model by a function of the user's, which indexes by the outcome
functions {
  real steps_lpmf(int k, real mu, vector cuts) {
    int last = num_elements(cuts);
    if (k == 1) return log_inv_logit(cuts[1] - mu);
    else if (k == last + 1) return log1m_inv_logit(cuts[last] - mu);
    return log_diff_exp(log_inv_logit(cuts[k] - mu), log_inv_logit(cuts[k - 1] - mu));
  }
}
parameters { vector[K] b; ordered[J - 1] cuts; }
model { vector[N] mu = X * b; for (n in 1:N) target += steps_lpmf(g[n] | mu[n], cuts); }

// categories by the library's functions
parameters { vector[K] b; ordered[J - 1] cuts; simplex[J] theta; matrix[K, J] B; vector[J] a; }
model {
  g ~ ordered_logistic(X * b, cuts);
  g ~ categorical(theta);
  g ~ categorical_logit_glm(X, a, B);
  g ~ ordered_logistic_glm(X, b, cuts);
  for (n in 1:N) g[n] ~ categorical_logit(a + (X[n] * B)');
}

// the other _glm functions, and a matrix that is put together from columns
transformed data { matrix[N, K] made = [y', log(w)', (y .* w)']'; }
parameters { vector[K] b; real a; vector[J] u; real<lower=0> phi; }
model {
  z ~ bernoulli_logit_glm(X, u[g], b);
  counts ~ poisson_log_glm(X, a + log(w), b);
  counts ~ neg_binomial_2_log_glm(made, a, b, phi);
  counts ~ binomial_logit(9, a * y);
}

// a mixture with scratch space from outside the loop
parameters { simplex[3] theta; ordered[3] mu; vector<lower=0>[3] s; }
model {
  vector[3] parts;
  for (n in 1:size(y)) {
    for (k in 1:3) parts[k] = log(theta[k]) + normal_lpdf(y[n] | mu[k], s[k]);
    target += log_sum_exp(parts);
  }
}

// reduce_sum, with the index arithmetic of brms's threaded programs
functions {
  array[] int sequence(int start, int end) {
    array[end - start + 1] int seq;
    for (n in 1:num_elements(seq)) seq[n] = n + start - 1;
    return seq;
  }
  real part_lpmf(array[] int seq, int start, int end, data vector Y, data matrix X, data array[] int g, vector b, vector r, real s) {
    real ptarget = 0;
    int N = end - start + 1;
    vector[N] mu = rep_vector(0.0, N);
    for (n in 1:N) { int nn = n + start - 1; mu[n] += r[g[nn]]; }
    ptarget += normal_id_glm_lpdf(Y[start:end] | X[start:end], mu, b, s);
    return ptarget;
  }
}
transformed data { array[N] int seq = sequence(1, N); }
parameters { vector[K] b; vector[J] r; real<lower=0> s; }
model { target += reduce_sum(part_lpmf, seq, 100, y, X, g, b, r, s); }

// map_rect with a job for each row
functions {
  vector job(vector shared, vector own, data array[] real x, data array[] int k) {
    return [bernoulli_logit_lpmf(k | shared[1] * x[1] + own[1]), -square(shared[2] - x[2])]';
  }
}
parameters { vector[2] b; }
model { target += sum(map_rect(job, b, pair, reals, ints)); }

// totals in the transformed data, in a bound and in a prior
transformed data {
  vector[N] t = (y - mean(y)) / sd(y);
  real spread = max(t) - min(X);
  int ones = 2; real events = 0;
  for (n in 1:N) { if (z[n] == 1) ones += 1; events = events + w[n] * (y[n] - mean(y)); }
  int groups = max(g);
}
parameters { real<upper=min(y)> floor_; vector[groups] a; real<lower=0> s; }
model {
  a ~ normal(mean(t) + events / N, spread + variance(w));
  s ~ exponential(1.0 * ones / sum(counts));
  y - floor_ ~ lognormal(a[g] + t, s);
}
generated quantities { real scaled = s * spread / sqrt(N); }

// sums by hand, scaled, and mixed with a prior
functions {
  void both_lp(vector v, real m) { m ~ normal(0, 3); v ~ cauchy(m, 1); }
  real noted_lp(real m) { m ~ cauchy(0, 2); return 2 * m; }
}
parameters { real m; real<lower=0> s; }
transformed parameters { real fit = -0.5 * dot_self(y - m) / square(s) - N * log(s); }
model {
  real lp = normal_lpdf(s | 0, 1);
  for (v in y) lp -= abs(v - m);
  target += 0.3 * lp + fit + noted_lp(m) - mean(w * s) + (m > 0 ? w' * (y * m) : 1.5) / 7;
  target += -exp(y * m);
  both_lp(y, m);
  for (n in 1:N) target += -0.01 * s;
}

// truncation, and a support that moves with the point
parameters { real m; real<lower=0> s; real<lower=2> top; }
model { y ~ normal(m, s) T[-2, 2]; for (n in 1:N) w[n] ~ normal(m * y[n], s) T[0, ]; w ~ uniform(0, top); }

// several outcomes in a row
parameters { vector[2] mu; cholesky_factor_corr[2] L; matrix[J, K] B; array[2] vector[J] u; }
model {
  pair ~ multi_normal_cholesky(mu, L);
  y ~ student_t(4, rows_dot_product(X, B[g]) + u[2, g], 1);
  for (n in 1:N) pair[n] ~ multi_normal(mu * u[z[n] + 1, g[n]], L * L');
}

// a loop whose length comes from the row, and an integral in each
functions {
  real hazard(real t, real unused, array[] real theta, array[] real x, array[] int k) { return exp(theta[1] * t); }
}
transformed data { array[0] real none; array[0] int no_ints; }
parameters { real a; simplex[J] steps; }
model {
  for (n in 1:N) { real level_ = 0; for (k in 1:g[n]) level_ += steps[k]; y[n] ~ normal(a * level_, 1); }
  for (n in 1:N) target += -0.01 * integrate_1d(hazard, 0, w[n], {a}, none, no_ints);
}

// rows that are skipped, a row's own table, and quantities for each row
parameters { vector[K] b; real<lower=0> s; }
transformed parameters { vector<lower=0>[N] rate = exp(X * b); real twice = 2 * s; }
model {
  for (n in 1:N) {
    vector[2] both = [rate[n], s]';
    if (cens[n] < 0) continue;
    if (rate[n] > 1e3) reject("too fast");
    counts[n] ~ poisson(both[z[n] + 1] + exp(X[n, z[n] + 1]));
  }
}
generated quantities {
  vector[N] log_lik; real total = 0; real thrice = 3 * s;
  for (n in 1:N) { log_lik[n] = poisson_lpmf(counts[n] | rate[n]); total += log_lik[n]; }
  real deviance = -2 * total;
}
