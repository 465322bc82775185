functions {
  real f(int a, real b) { return 1; }
  real f(real a, int b) { return 2; }
}
transformed data {
  real x = f(1, 1);
}
