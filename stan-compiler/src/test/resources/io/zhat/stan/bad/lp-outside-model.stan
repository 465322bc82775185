functions {
  void f_lp() { target += 1; }
}
transformed data {
  f_lp();
}
