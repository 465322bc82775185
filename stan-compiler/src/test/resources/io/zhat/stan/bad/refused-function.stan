transformed data {
  vector[2] v = fft([1, 2]');
}
