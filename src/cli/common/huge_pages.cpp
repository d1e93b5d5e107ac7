// The programs ask for huge pages under their large arrays, which most Linux systems give only on request.
// Graph searches jump about in those arrays, and otherwise spend much of their time on page faults and table
// walks. This is not in the library, which leaves the allocator to its host.
#include <malloc.h>
#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__) && \
    !defined(__SANITIZE_THREAD__)

[[gnu::noinline]] void* operator new(std::size_t size) {
  constexpr std::size_t kPage = 4096;
  constexpr std::size_t kHugePage = 2 << 20;
  char* const block = static_cast<char*>(std::malloc(size > 0 ? size : 1));
  if (block == nullptr) throw std::bad_alloc();
  if (size >= kHugePage) {
    // From now on freed memory is kept for the next array, not returned and cleared again.
    [[maybe_unused]] static const int kept =
        mallopt(M_MMAP_MAX, 0) + mallopt(M_TRIM_THRESHOLD, 1 << 30) + mallopt(M_TOP_PAD, 64 << 20);
    const std::size_t into_page = reinterpret_cast<std::uintptr_t>(block) % kPage;
    madvise(block - into_page, size + into_page, MADV_HUGEPAGE);
  }
  return block;
}

// Not inlined, or the compiler takes `free` for a mismatch with `new`.
[[gnu::noinline]] void operator delete(void* block) noexcept {
  std::free(block);
}

[[gnu::noinline]] void operator delete(void* block, std::size_t) noexcept {
  std::free(block);
}

#endif
