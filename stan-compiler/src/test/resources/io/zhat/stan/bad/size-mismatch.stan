transformed data {
  vector[3] v = [1, 2]';
}
