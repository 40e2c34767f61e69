#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <iterator>
#include <type_traits>
#include <vector>

/// Sets as sorted vectors without repeats.
namespace veil::base {

template <class T>
[[nodiscard]] std::vector<T> sorted_set(std::vector<T> items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
  return items;
}

template <class T>
[[nodiscard]] bool contains(const std::vector<T>& set, const std::type_identity_t<T>& item) {
  return std::binary_search(set.begin(), set.end(), item);
}

/// How many members of the set are less than the item.
template <class T>
[[nodiscard]] std::size_t position_of(const std::vector<T>& set,
                                      const std::type_identity_t<T>& item) {
  return std::lower_bound(set.begin(), set.end(), item) - set.begin();
}

template <class T>
[[nodiscard]] bool is_subset(const std::vector<T>& part, const std::vector<T>& whole) {
  assert(std::is_sorted(part.begin(), part.end()));
  return std::includes(whole.begin(), whole.end(), part.begin(), part.end());
}

template <class T>
[[nodiscard]] std::vector<T> set_union(const std::vector<T>& a, const std::vector<T>& b) {
  std::vector<T> result;
  assert(std::is_sorted(a.begin(), a.end()) && std::is_sorted(b.begin(), b.end()));
  result.reserve(a.size() + b.size());
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(result));
  return result;
}

template <class T>
[[nodiscard]] std::vector<T> set_intersection(const std::vector<T>& a, const std::vector<T>& b) {
  std::vector<T> result;
  std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(result));
  return result;
}

template <class T>
[[nodiscard]] std::vector<T> set_difference(const std::vector<T>& a, const std::vector<T>& b) {
  std::vector<T> result;
  std::set_difference(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(result));
  return result;
}

}  // namespace veil::base
