#include "support/os/cgroup.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "helpers/catch.hpp"

namespace veil::runtime {
namespace {

/// A folder that stands in for /proc and /sys.
class MockTree {
 public:
  MockTree(const std::string& groups, const std::string& mounts) {
    REQUIRE(mkdtemp(root_.data()) != nullptr);
    write("/proc/self/cgroup", groups);
    write("/proc/self/mountinfo", "22 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n" + mounts);
  }
  ~MockTree() { std::filesystem::remove_all(root_); }
  MockTree(const MockTree&) = delete;
  MockTree& operator=(const MockTree&) = delete;

  void write(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(root_ + path).parent_path());
    std::ofstream(root_ + path) << text << '\n';
  }
  [[nodiscard]] CgroupLimits limits() const { return read_cgroup_limits(root_); }

 private:
  std::string root_ = std::filesystem::temp_directory_path() / "veil-cgroup-XXXXXX";
};

TEST_CASE("version 2: the tightest limit of any ancestor holds") {
  const MockTree tree("0::/jobs/a:b c/step",
                      "30 22 0:26 / /my\\040cg rw shared:4 - cgroup2 none rw");
  CHECK(!tree.limits().memory_bytes);
  CHECK(!tree.limits().cores);
  tree.write("/my cg/jobs/a:b c/step/memory.max", "max");
  tree.write("/my cg/jobs/a:b c/step/cpu.max", "max 100000");
  CHECK(!tree.limits().memory_bytes);
  CHECK(!tree.limits().cores);

  tree.write("/my cg/jobs/a:b c/memory.max", "8000000000");
  tree.write("/my cg/jobs/a:b c/cpu.max", "250000 100000");
  tree.write("/my cg/jobs/memory.max", "5000000000");
  tree.write("/my cg/jobs/cpu.max", "400000 50000");
  tree.write("/my cg/other/memory.max", "1000");
  CHECK(tree.limits().memory_bytes == 5'000'000'000U);
  CHECK(tree.limits().cores == 3U);

  tree.write("/my cg/cpu.max", "1000 100000");
  CHECK(tree.limits().cores == 1U);
}

TEST_CASE("version 1: each controller has its own hierarchy") {
  const MockTree tree("5:cpuset:/\n4:memory:/slurm/job\n3:cpu,cpuacct:/user\n0::/",
                      "31 22 0:27 / /cg/cpuset rw - cgroup cgroup rw,cpuset\n"
                      "32 22 0:28 / /cg/memory rw - cgroup cgroup rw,memory\n"
                      "33 22 0:29 / /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                      "34 22 0:30 / /cg/unified rw - cgroup2 cgroup2 rw");
  tree.write("/cg/memory/slurm/job/memory.limit_in_bytes", "9223372036854771712");
  tree.write("/cg/cpu/user/cpu.cfs_quota_us", "-1");
  tree.write("/cg/cpu/user/cpu.cfs_period_us", "100000");
  CHECK(!tree.limits().memory_bytes);
  CHECK(!tree.limits().cores);

  tree.write("/cg/memory/slurm/memory.limit_in_bytes", "4096000");
  tree.write("/cg/cpu/user/cpu.cfs_quota_us", "200000");
  CHECK(tree.limits().memory_bytes == 4'096'000U);
  CHECK(tree.limits().cores == 2U);
}

TEST_CASE("a container sees only its own subtree") {
  const std::string mount = "32 22 0:28 /docker/ab /cg ro - cgroup cgroup rw,memory";
  const MockTree inside("4:memory:/docker/ab/inner", mount);
  inside.write("/cg/inner/memory.limit_in_bytes", "3000");
  CHECK(inside.limits().memory_bytes == 3000U);
  inside.write("/cg/memory.limit_in_bytes", "2000");
  CHECK(inside.limits().memory_bytes == 2000U);
  inside.write("/cg/memory.stat", "cache 7\nhierarchical_memory_limit 1000\ntotal_rss 5");
  CHECK(inside.limits().memory_bytes == 1000U);

  const MockTree outside(GENERATE("4:memory:/docker/abc", "4:memory:/docker/ab/../x", "junk"),
                         mount);
  outside.write("/cg/memory.limit_in_bytes", "2000");
  CHECK(!outside.limits().memory_bytes);
}

}  // namespace
}  // namespace veil::runtime
