#include "graph/result.hpp"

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

void Result::add_note(std::string_view note) {
  const Value* const earlier = find("note");
  set("note", earlier != nullptr ? fmt::format("{}; {}", std::get<std::string>(*earlier), note)
                                 : std::string(note));
}

void Result::mark_unbalanced(std::string_view reason) {
  unbalanced = true;
  add_note(reason);
}

}  // namespace sluice
