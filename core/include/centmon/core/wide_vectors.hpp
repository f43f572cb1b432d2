#pragma once

/// Also compiles a function's plain loops for AVX2, to be chosen at run time. The thread sanitizer
/// cannot run the code that chooses. GCC exports such a function unless its linkage is internal.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define CENTMON_WIDE_VECTORS [[gnu::target_clones("avx2", "default")]]
#else
#define CENTMON_WIDE_VECTORS
#endif
