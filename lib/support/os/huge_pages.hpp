#pragma once

#include <cstddef>
#include <vector>

namespace veil::runtime {

/// Memory that the system backs with huge pages, if it has them and the block fills one. Such a
/// block stops the current run if it would pass the limit on memory.
void* allocate_in_huge_pages(std::size_t bytes);
void free_in_huge_pages(void* block, std::size_t bytes) noexcept;

template <class T>
struct HugePageAllocator {
  using value_type = T;

  HugePageAllocator() = default;
  template <class Other>
  explicit HugePageAllocator(const HugePageAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) {
    return static_cast<T*>(allocate_in_huge_pages(count * sizeof(T)));
  }
  void deallocate(T* block, std::size_t count) noexcept {
    free_in_huge_pages(block, count * sizeof(T));
  }
  friend bool operator==(HugePageAllocator, HugePageAllocator) = default;
};

/// For a table that is read at random: in small pages, most reads of a large one miss the TLB.
template <class T>
using RandomAccessVector = std::vector<T, HugePageAllocator<T>>;

}  // namespace veil::runtime
