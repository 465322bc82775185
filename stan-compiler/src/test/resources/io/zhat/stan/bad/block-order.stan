model {
}
data {
}
