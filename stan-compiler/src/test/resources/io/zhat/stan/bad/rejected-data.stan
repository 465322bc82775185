transformed data {
  reject("N must be even, not ", 3);
}
