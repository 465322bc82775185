functions {
  int f(int n) { return f(n + 1); }
}
transformed data {
  int n = f(0);
}
