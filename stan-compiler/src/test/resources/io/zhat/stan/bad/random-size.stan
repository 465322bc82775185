generated quantities {
  int n = poisson_rng(3);
  vector[n] v;
}
