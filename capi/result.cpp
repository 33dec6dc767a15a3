#include <numeric>

#include "handles.hpp"
#include "io/formats/block_file.hpp"

using namespace sluice;
using namespace sluice::capi;

namespace {

/// The entry of that name, which must be of type T.
template <class T>
const T& entry_of(const sluice_result* handle, const char* name, const char* kind) {
  const Result& result = require(handle, "result").result;
  if (const T* value = std::get_if<T>(result.find(non_null(name, "name")))) return *value;
  std::string known;
  for (const Result::Entry& entry : result.entries) known.append(" ").append(entry.name);
  fail(Fault::kArgument, "the result has no {} \"{}\"; its entries are:{}", kind, name, known);
}

}  // namespace

void sluice_result_destroy(sluice_result* result) { delete result; }

sluice_status sluice_result_blocks(const sluice_result* result, int64_t first, int64_t count,
                                   int32_t* blocks) {
  return guarded([&] {
    const BlockArray& array = require(result, "result").result.blocks;
    const int base = result->result.base;
    const std::size_t size = array_size(count, blocks, "blocks");
    if (first < base || first - base > int64_t{array.size()} - count) {
      fail(Fault::kArgument, "{} nodes from {} on are out of range: the result has {}, from {} on",
           count, first, array.size(), base);
    }
    array.with_labels([&](const auto* labels) {
      for (std::size_t i = 0; i < size; ++i) {
        const auto label = static_cast<int32_t>(labels[first - base + i]);
        blocks[i] = label == 0 ? SLUICE_PENDING : label - 1 + base;
      }
    });
  });
}

sluice_status sluice_result_permutation(const sluice_result* result, int64_t count, int64_t* nodes,
                                        int64_t start_count, int64_t* starts) {
  return guarded([&] {
    const Result& own = require(result, "result").result;
    own.require_assignment("permute");
    if (array_size(count, nodes, "nodes") != own.blocks.size()) {
      fail(Fault::kArgument, "count is {}, but the result has {} nodes", count, own.blocks.size());
    }
    if (array_size(start_count, starts, "starts") != 0 && start_count != own.block_count + 1) {
      fail(Fault::kArgument, "start_count is {}, but the result needs {}, one more than its blocks",
           start_count, own.block_count + 1);
    }
    Vector<int64_t> next(own.block_count + 1, 0);
    for (NodeId u = 0; u < own.blocks.size(); ++u) ++next[own.blocks[u] + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    for (int64_t b = 0; b < start_count; ++b) starts[b] = next[b] + own.base;
    for (NodeId u = 0; u < own.blocks.size(); ++u) nodes[next[own.blocks[u]]++] = u + own.base;
  });
}

sluice_status sluice_result_int(const sluice_result* result, const char* name, int64_t* value) {
  return guarded(
      [&] { require(value, "value") = entry_of<int64_t>(result, name, "whole metric"); });
}

sluice_status sluice_result_real(const sluice_result* result, const char* name, double* value) {
  return guarded([&] {
    const auto* whole =
        std::get_if<int64_t>(require(result, "result").result.find(non_null(name, "name")));
    require(value, "value") =
        whole != nullptr ? static_cast<double>(*whole) : entry_of<double>(result, name, "metric");
  });
}

sluice_status sluice_result_text(const sluice_result* result, const char* name, const char** text) {
  return guarded(
      [&] { require(text, "text") = entry_of<std::string>(result, name, "text").c_str(); });
}

sluice_status sluice_result_array(const sluice_result* result, const char* name, int64_t* count,
                                  const int64_t** values) {
  return guarded([&] {
    const auto& array = entry_of<Vector<int64_t>>(result, name, "array");
    require(count, "count") = std::ssize(array);
    require(values, "values") = array.data();
  });
}

sluice_status sluice_result_entry(const sluice_result* result, int32_t index, const char** name,
                                  int32_t* kind) {
  return guarded([&] {
    const Vector<Result::Entry>& entries = require(result, "result").result.entries;
    if (index < 0) fail(Fault::kArgument, "index is {}, which is negative", index);
    require(name, "name") = nullptr;
    if (index >= std::ssize(entries)) return;
    *name = entries[index].name.c_str();
    require(kind, "kind") = static_cast<int32_t>(entries[index].value.index());
  });
}

sluice_status sluice_result_write(const sluice_result* result, const char* path) {
  return guarded([&] {
    const Result& own = require(result, "result").result;
    own.require_assignment("write");
    write_blocks(own, non_null(path, "path"));
  });
}
