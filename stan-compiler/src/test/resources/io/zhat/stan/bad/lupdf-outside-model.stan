transformed data {
  real x = normal_lupdf(0 | 0, 1);
}
