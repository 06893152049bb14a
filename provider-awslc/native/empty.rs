// Cargo needs a target. Only the C library that the dependency builds is used.
