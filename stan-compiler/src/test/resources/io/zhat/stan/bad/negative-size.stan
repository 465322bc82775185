transformed data {
  vector[2 - 3] v;
}
