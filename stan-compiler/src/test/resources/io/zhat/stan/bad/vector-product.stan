transformed data {
  vector[2] v = [1, 2]' * [3, 4]';
}
