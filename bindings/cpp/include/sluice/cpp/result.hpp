#pragma once

#include <filesystem>
#include <vector>

#include "sluice/cpp/support.hpp"

namespace sluice {
inline namespace api {

/// What a run delivers. The views that it gives last as long as it does.
class Result {
 public:
  enum class Kind : std::uint8_t {
    integer = SLUICE_KIND_INT,
    real = SLUICE_KIND_REAL,
    text = SLUICE_KIND_TEXT,
    array = SLUICE_KIND_ARRAY
  };
  struct Entry {
    std::string_view name;
    Kind kind;
  };
  /// Block b holds nodes[starts[b]] up to nodes[starts[b + 1]].
  struct Permutation {
    std::vector<std::int64_t> nodes, starts;
  };
  using Handle = detail::Handle<sluice_result, sluice_result_destroy>;

  explicit Result(Handle handle) : handle_(std::move(handle)) {}

  /// False if the blocks miss the balance bound; text("note") then says why.
  [[nodiscard]] bool balanced() const { return integer_or("balanced", 1) != 0; }

  /// The block of each id. An id of a live stream that has no node has `pending`.
  [[nodiscard]] std::vector<std::int32_t> blocks() const {
    std::vector<std::int32_t> all(static_cast<std::size_t>(integer_or("ids", integer("nodes"))));
    copy_blocks(0, all);
    return all;
  }

  void copy_blocks(std::int64_t first, std::span<std::int32_t> into) const {
    detail::check(sluice_result_blocks(get(), first, std::ssize(into), into.data()));
  }

  [[nodiscard]] Permutation permutation() const {
    Permutation order;
    order.nodes.resize(static_cast<std::size_t>(integer("nodes")));
    order.starts.resize(
        static_cast<std::size_t>(integer_or("blocks", integer_or("clusters", 0)) + 1));
    detail::check(sluice_result_permutation(get(), std::ssize(order.nodes), order.nodes.data(),
                                            std::ssize(order.starts), order.starts.data()));
    return order;
  }

  [[nodiscard]] std::int64_t integer(const std::string& name) const {
    std::int64_t value = 0;
    detail::check(sluice_result_int(get(), name.c_str(), &value));
    return value;
  }

  [[nodiscard]] double real(const std::string& name) const {
    double value = 0;
    detail::check(sluice_result_real(get(), name.c_str(), &value));
    return value;
  }

  [[nodiscard]] std::string_view text(const std::string& name) const {
    const char* value = nullptr;
    detail::check(sluice_result_text(get(), name.c_str(), &value));
    return value;
  }

  [[nodiscard]] std::span<const std::int64_t> array(const std::string& name) const {
    std::int64_t count = 0;
    const std::int64_t* values = nullptr;
    detail::check(sluice_result_array(get(), name.c_str(), &count, &values));
    return {values, values + count};
  }

  [[nodiscard]] std::vector<Entry> entries() const {
    std::vector<Entry> list;
    for (std::int32_t index = 0;; ++index) {
      const char* name = nullptr;
      std::int32_t kind = 0;
      detail::check(sluice_result_entry(get(), index, &name, &kind));
      if (name == nullptr) return list;
      list.push_back({name, static_cast<Kind>(kind)});
    }
  }

  void write(const std::filesystem::path& path) const {
    detail::check(sluice_result_write(get(), path.c_str()));
  }

  [[nodiscard]] sluice_result* get() const noexcept { return handle_.get(); }

 private:
  [[nodiscard]] std::int64_t integer_or(const char* name, std::int64_t otherwise) const {
    std::int64_t value = 0;
    return sluice_result_int(get(), name, &value) == SLUICE_OK ? value : otherwise;
  }

  Handle handle_;
};

}  // namespace api
}  // namespace sluice
