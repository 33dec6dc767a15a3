#include "graph/result.hpp"

#include "core/error.hpp"

namespace sluice {

void Result::set(std::string_view name, Value value) {
  for (Entry& entry : entries) {
    if (entry.name == name) {
      entry.value = std::move(value);
      return;
    }
  }
  entries.push_back({std::string(name), std::move(value)});
}

const Result::Value* Result::find(std::string_view name) const {
  for (const Entry& entry : entries) {
    if (entry.name == name) return &entry.value;
  }
  return nullptr;
}

void Result::require_assignment(const char* purpose) const {
  if (has_gaps) {
    fail(Fault::kArgument,
         "there is no whole partition to {}, since some ids of the live stream have no node; read "
         "the blocks with sluice_result_blocks",
         purpose);
  }
  // A graph without nodes has no clusters.
  if (block_count > 0 || find("clusters") != nullptr) return;
  fail(Fault::kArgument,
       "there is nothing to {}, since this result gives no node a block; pass that of a run which "
       "gives each node a block",
       purpose);
}

std::int64_t Result::bytes() const {
  std::size_t sum = blocks.bytes();
  for (const Entry& entry : entries) {
    const auto* const array = std::get_if<Vector<std::int64_t>>(&entry.value);
    if (array != nullptr) sum += array->capacity() * sizeof(std::int64_t);
  }
  return static_cast<std::int64_t>(sum);
}

void Result::add_note(std::string_view note) {
  const Value* const earlier = find("note");
  set("note", earlier != nullptr ? fmt::format("{}; {}", std::get<std::string>(*earlier), note)
                                 : std::string(note));
}

void Result::mark_unbalanced(std::string_view reason) {
  unbalanced = true;
  // The reason comes first, since the note is also the status's message.
  const Value* const earlier = find("note");
  set("note", earlier != nullptr ? fmt::format("{}; {}", reason, std::get<std::string>(*earlier))
                                 : std::string(reason));
}

}  // namespace sluice
