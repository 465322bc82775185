functions {
  void f(real x) { x = 1; }
}
