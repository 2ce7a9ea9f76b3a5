/* Builds only where the compiler has a C++ library for WebAssembly. */
#include <cmath>
#include <new>
