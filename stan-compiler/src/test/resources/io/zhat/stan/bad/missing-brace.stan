parameters {
  real mu;
model {
}
