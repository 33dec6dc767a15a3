#pragma once

#include <sstream>
#include <string>
#include <vector>

#include "core/options.hpp"
#include "graph/result.hpp"

namespace sluice::testing {

/// From settings such as "blocks=4 algorithm=fennel".
inline Options options_of(const std::string& settings) {
  Options options;
  std::istringstream words(settings);
  for (std::string word; words >> word;) {
    options.set(word.substr(0, word.find('=')), word.substr(word.find('=') + 1));
  }
  return options;
}

inline std::vector<BlockId> blocks_of(const Result& result) {
  std::vector<BlockId> blocks(result.blocks.size());
  for (NodeId u = 0; u < blocks.size(); ++u) blocks[u] = result.blocks[u];
  return blocks;
}

inline std::int64_t metric(const Result& result, const std::string& name) {
  if (result.find(name) == nullptr) throw std::runtime_error("the result has no " + name);
  return std::get<std::int64_t>(*result.find(name));
}

}  // namespace sluice::testing
