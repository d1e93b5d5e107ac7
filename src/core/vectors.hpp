#pragma once

/// Compiles a dense loop for AVX2 too, chosen at run time. The thread sanitizer cannot run that choice.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define TIERNET_WIDE_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define TIERNET_WIDE_VECTORS
#endif
