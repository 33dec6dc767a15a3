#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "containers/block_array.hpp"
#include "containers/vector.hpp"
#include "core/variant.hpp"
#include "graph/origin.hpp"

namespace sluice {

/// What a run delivers: blocks, if it has any, and figures, texts and arrays by name.
struct Result {
  /// In the order of the C API's SLUICE_KIND constants.
  using Value = Variant<std::int64_t, double, std::string, Vector<std::int64_t>>;
  struct Entry {
    std::string name;
    Value value;
  };

  /// Replaces an entry of the same name.
  void set(std::string_view name, Value value);
  /// Null if there is none.
  [[nodiscard]] const Value* find(std::string_view name) const;
  /// Refuses a result that doesn't give each node a block, as a partition, a clustering or an
  /// evaluation does. `purpose` is what needs the blocks.
  void require_assignment(const char* purpose) const;
  /// What the blocks and the arrays take.
  [[nodiscard]] std::int64_t bytes() const;
  /// Adds a sentence to the text "note".
  void add_note(std::string_view note);
  /// The C API then returns SLUICE_UNBALANCED, with the note as its message.
  void mark_unbalanced(std::string_view reason);

  BlockArray blocks;
  BlockId block_count = 0;
  Vector<Entry> entries;  ///< Ids in arrays are in `base`, unlike `blocks`.
  bool unbalanced = false;
  bool has_gaps = false;  ///< Whether some ids have no node, and so no block.
  int base = 0;
  Origin origin;
};

}  // namespace sluice
