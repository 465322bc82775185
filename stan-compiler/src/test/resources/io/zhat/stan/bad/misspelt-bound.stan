parameters {
  real<lowr=0> s;
}
