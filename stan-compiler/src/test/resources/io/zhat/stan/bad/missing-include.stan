#include nowhere.stan
