parameters {
  vectr[3] beta;
}
