/* never closed
model {}
