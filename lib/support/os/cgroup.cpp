#include "support/os/cgroup.hpp"

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <limits>
#include <sstream>
#include <vector>

namespace veil::runtime {
namespace {

using std::string;

/// Version 1 spells "no limit" as the greatest multiple of a page below 2^63.
constexpr std::int64_t unlimited_bytes = std::int64_t{1} << 62;

bool lists(const string& list, const string& item) {
  return ("," + list + ",").find("," + item + ",") != string::npos;
}

/// The kernel writes a space in a path as \040, and likewise a tab, a newline and a backslash.
string unescaped(const string& path) {
  string plain;
  for (std::size_t i = 0; i < path.size(); ++i) {
    const string code = path[i] == '\\' ? path.substr(i + 1, 3) : "";
    if (code.size() == 3 && code.find_first_not_of("01234567") == string::npos) {
      plain += static_cast<char>(std::stoi(code, nullptr, 8));
      i += code.size();
    } else {
      plain += path[i];
    }
  }
  return plain;
}

/// A line of /proc/self/mountinfo.
struct Mount {
  explicit Mount(const string& line) {
    std::istringstream fields(line);
    string skipped;
    fields >> skipped >> skipped >> skipped >> group >> directory;
    while (fields >> skipped && skipped != "-") continue;
    fields >> type >> skipped >> options;
    group = group == "/" ? "" : unescaped(group);
    directory = unescaped(directory);
  }

  string group;  ///< the one that appears at `directory`; a container sees only its own subtree
  string directory;
  string type;
  string options;
};

/// The process's group for a controller of version 1, or with an empty name for version 2.
std::optional<string> own_group(const string& root, const string& controller) {
  std::ifstream groups(root + "/proc/self/cgroup");
  for (string id, controllers, path; std::getline(groups, id, ':') &&
                                     std::getline(groups, controllers, ':') &&
                                     std::getline(groups, path);) {
    if (lists(controllers, controller)) return path;
  }
  return std::nullopt;
}

/// The directories of the process's group and of its ancestors, as far as a mount shows them.
std::vector<string> lineage(const string& root, const Mount& mount, const string& controller) {
  const auto group = own_group(root, controller);
  if (!group || !(*group + "/").starts_with(mount.group + "/")) return {};
  std::vector<string> directories{root + mount.directory};
  std::istringstream below(group->substr(mount.group.size()));
  for (string name; std::getline(below, name, '/');) {
    if (name == "..") return {};  // it lies outside the namespace that the mount shows
    if (!name.empty()) directories.push_back(directories.back() + "/" + name);
  }
  return directories;
}

/// The next word, if it is a number above 0. "max" and -1 say that there is no limit.
std::optional<std::int64_t> read_limit(std::istream& file) {
  std::int64_t limit = 0;
  return file >> limit && limit > 0 ? std::optional(limit) : std::nullopt;
}

void limit_memory(CgroupLimits& limits, std::istream& file) {
  const auto bytes = read_limit(file);
  if (!bytes || *bytes >= unlimited_bytes) return;
  limits.memory_bytes = std::min<std::size_t>(*bytes, limits.memory_bytes.value_or(*bytes));
}

void limit_cores(CgroupLimits& limits, std::istream& quota_file, std::istream& period_file) {
  const auto quota = read_limit(quota_file);
  const auto period = read_limit(period_file);
  if (!quota || !period) return;
  const unsigned before = limits.cores.value_or(std::numeric_limits<unsigned>::max());
  limits.cores = static_cast<unsigned>(std::min<std::int64_t>((*quota - 1) / *period + 1, before));
}

void read_version_2(const string& root, const Mount& mount, CgroupLimits& limits) {
  for (const string& directory : lineage(root, mount, "")) {
    std::ifstream memory(directory + "/memory.max");
    limit_memory(limits, memory);
    std::ifstream cpu(directory + "/cpu.max");
    limit_cores(limits, cpu, cpu);
  }
}

void read_version_1(const string& root, const Mount& mount, CgroupLimits& limits) {
  if (lists(mount.options, "memory")) {
    for (const string& directory : lineage(root, mount, "memory")) {
      std::ifstream memory(directory + "/memory.limit_in_bytes");
      limit_memory(limits, memory);
      // This alone tells of the ancestors that the mount does not show.
      std::ifstream statistics(directory + "/memory.stat");
      for (string word; statistics >> word;) {
        if (word == "hierarchical_memory_limit") limit_memory(limits, statistics);
      }
    }
  }
  if (lists(mount.options, "cpu")) {
    for (const string& directory : lineage(root, mount, "cpu")) {
      std::ifstream quota(directory + "/cpu.cfs_quota_us");
      std::ifstream period(directory + "/cpu.cfs_period_us");
      limit_cores(limits, quota, period);
    }
  }
}

}  // namespace

CgroupLimits read_cgroup_limits(const string& root) {
  CgroupLimits limits;
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (string line; std::getline(mounts, line);) {
    if (line.find(" - cgroup") == string::npos) continue;
    const Mount mount(line);
    if (mount.type == "cgroup2") read_version_2(root, mount, limits);
    if (mount.type == "cgroup") read_version_1(root, mount, limits);
  }
  return limits;
}

}  // namespace veil::runtime
