// Most of the grammar in one program, for the fuzzer to damage.
functions {
  real slice_lpdf(array[] real y, int start, int end, real mu);
  real slice_lpdf(array[] real y, int start, int end, real mu) { return normal_lupdf(y | mu, 1); }
  void note_lp(data vector[] v) { target += v[1][1]; return; }
  tuple(real, array[] complex) both(tuple(int,) n, complex_vector z) { return (n.1, {z[1] ^ 2.5i}); }
  int flip_rng() { while (1) { if (bernoulli_rng(0.5)) break; else continue; } return 1; }
}
data { int<lower=0> N, K; array[N] real y; real z[N, 2]; array[2] tuple(int<lower=0>, tuple(complex, simplex[2])) t; }
transformed data { matrix[2, 2] m = [[1, 2], [3, 4e0]]'; m[:, 1] <- m \ [1, .5]'; }
parameters { real<offset=1, multiplier=2> mu; simplex[K] p; cholesky_factor_cov[3, 2] L; vector<lower=-mu, upper=p>[K] v; }
transformed parameters { vector[K] w = p .* v .^ 2; jacobian += w; }
model {
  # an old comment
  mu ~ normal(0, 1) T[-1, ];
  for (x in w) { x ~ exponential(N %/% 2 % 3); }
  profile("sum") { target += reduce_sum(slice_lupdf, y, 1, mu) + target(); }
  note_lp({v[{1, 2}], v[2:]});
  if (!(mu > 0 && mu != 1) || N <= 2) reject("bad ", mu); /* done */
}
generated quantities {
  tuple(real, array[1] complex) u;
  (u.1, u.2[:]) = both((t[1].1,), fft([t[2].2.1, 1e1i]'));
  int c = N > 1 ? flip_rng() : -1; for (n in 1:N) { c += n; print(c); }
}
