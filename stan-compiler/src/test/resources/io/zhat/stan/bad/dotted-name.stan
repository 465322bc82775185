data {
  real body.mass;
}
