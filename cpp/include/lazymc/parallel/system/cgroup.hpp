// The limits that Linux control groups set on this process: those of a container, a batch job or a service.
//
// A limit may stand on the process's own group or on any group above it, in version 1 or version 2.
#pragma once

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace lazymc::system {

class ControlGroups {
 public:
  // `root` stands before every path, so that a test can supply the files.
  explicit ControlGroups(std::string root = "") : root_(std::move(root)) {}

  // How many CPUs' worth of time the process may use; infinite if there is no quota.
  double cpu_quota() const {
    double least = HUGE_VAL;
    for (const std::string& folder : folders("cpu")) {
      double quota = 0;
      double period = 0;
      if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
        std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
        std::ifstream(folder + "/cpu.cfs_period_us") >> period;
      }
      if (quota > 0 && period > 0) least = std::min(least, quota / period);
    }
    return least;
  }

  // In bytes; infinite if there is none.
  double memory_limit() const {
    double least = HUGE_VAL;
    for (const std::string& folder : folders("memory"))
      for (const char* file : {"/memory.max", "/memory.limit_in_bytes"})
        if (double bytes = 0; std::ifstream(folder + file) >> bytes) least = std::min(least, bytes);
    return least;
  }

 private:
  static bool lists(const std::string& list, const std::string& name) {
    return ("," + list + ",").contains("," + name + ",");
  }

  // The process's group in the version 1 hierarchy of this controller or, for "", in that of version 2.
  std::string own_group(const std::string& controller) const {
    std::ifstream file(root_ + "/proc/self/cgroup");
    for (std::string number, names, path;
         std::getline(file, number, ':') && std::getline(file, names, ':') && std::getline(file, path);)
      if (lists(names, controller)) return path;
    return "";
  }

  // The folders of the process's group and of all above it, wherever this controller may be mounted.
  std::vector<std::string> folders(const std::string& controller) const {
    std::vector<std::string> found;
    std::ifstream mounts(root_ + "/proc/self/mountinfo");
    for (std::string line; std::getline(mounts, line);) {
      const std::size_t type_at = line.find(" - cgroup");
      if (type_at == std::string::npos) continue;
      std::string skipped, top, mounted_at, type, options;
      std::istringstream(line) >> skipped >> skipped >> skipped >> top >> mounted_at;
      std::istringstream(line.substr(type_at)) >> skipped >> type >> skipped >> options;
      if (type != "cgroup2" && !lists(options, controller)) continue;
      // A container often has only its own part of the hierarchy mounted, from `top` down.
      std::string group = own_group(type == "cgroup2" ? "" : controller);
      if (top != "/") group = group.starts_with(top) ? group.substr(top.size()) : "";
      mounted_at.insert(0, root_);
      for (; group.contains('/'); group.resize(group.rfind('/'))) found.push_back(mounted_at + group);
      found.push_back(mounted_at);
    }
    return found;
  }

  std::string root_;
};

}  // namespace lazymc::system
