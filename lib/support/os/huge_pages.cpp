#include "support/os/huge_pages.hpp"

#include <sys/mman.h>

#include <new>

#include "support/limits/memory.hpp"

namespace veil::runtime {
namespace {

constexpr std::size_t huge_page_bytes = std::size_t{2} << 20;

}  // namespace

void* allocate_in_huge_pages(std::size_t bytes) {
  if (bytes < huge_page_bytes) return ::operator new(bytes);
  require_room_for(bytes);
  void* block = ::operator new (bytes, std::align_val_t{huge_page_bytes});
#ifdef MADV_HUGEPAGE
  madvise(block, bytes, MADV_HUGEPAGE);  // if it is refused, small pages do as well
#endif
  return block;
}

void free_in_huge_pages(void* block, std::size_t bytes) noexcept {
  if (bytes < huge_page_bytes) {
    ::operator delete(block);
  } else {
    ::operator delete (block, std::align_val_t{huge_page_bytes});
  }
}

}  // namespace veil::runtime
