#include "graph/source.hpp"

namespace sluice {

IntakeRules rules_for(const Source& source, int base) {
  return {.base = source.online() ? base : source.origin.first_id,
          .later_end_only = source.online()};
}

void naming_origin(const Source& source, FunctionRef<void()> action) {
  try {
    action();
  } catch (const Error& error) {
    const std::string& path = source.origin.path;
    if (error.fault() != Fault::kInput || std::string_view(error.what()).starts_with(path)) throw;
    fail(Fault::kInput, "{}: {}", path, error.what());
  }
}

PassFacts read_pass(Source& source, Intake& intake, Context& context) {
  PassFacts facts;
  naming_origin(source, [&] {
    source.read(intake, context);
    facts = intake.end_pass();
  });
  return facts;
}

}  // namespace sluice
