#pragma once

#include <string>
#include <unordered_set>

namespace veil::io {

/// Hands out distinct identifiers.
class Identifiers {
 public:
  /// Takes a name, and tells whether it was still free.
  bool claim(const std::string& name) { return taken_.insert(name).second; }

  /// The name itself, with `_` added while it is taken.
  std::string fresh(std::string name) {
    while (!claim(name)) name += '_';
    return name;
  }

 private:
  std::unordered_set<std::string> taken_{""};
};

}  // namespace veil::io
