#include "foreign_flags.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "session.hpp"

namespace sluice::cli {
namespace {

constexpr const char* kNoOrdering = "Sluice doesn't order matrices";

/// The flags of gpmetis, mpmetis, ndmetis and m2gmetis, and what to do instead.
constexpr std::pair<std::string_view, const char*> kMetisFlags[] = {
    {"ptype", "use --algorithm or --preset"},
    {"ctype", "use --coarsening matching or clustering"},
    {"iptype", "use --preset, which also chooses the initial partitioning"},
    {"rtype", "use --preset, which also chooses the refinement"},
    {"objtype", "use --objective cut or volume"},
    {"no2hop", "leave it out, or see --coarsening"},
    {"contig", "use --contiguous"},
    {"minconn", "use --few-neighbors"},
    {"tpwgts", "use --target-weights FILE, which reads the same file"},
    {"ufactor", "use --imbalance with a fraction: -ufactor=30 is --imbalance 0.03"},
    {"ubvec", "use --imbalances with fractions: \"1.03 1.5\" is --imbalances 0.03:0.5"},
    {"niter", "use --preset or --cycles"},
    {"niparts", "use --preset"},
    {"ncuts", "use --preset or --cycles"},
    {"nooutput", "use -o /dev/null"},
    {"seed", "use --seed"},
    {"dbglvl", "use --json or --quiet"},
    {"ondisk", "use --max-memory"},
    {"dropedges", "use --max-memory"},
    {"gtype", "use --mesh-graph dual or nodal"},
    {"ncommon", "use --common-nodes"},
    {"pfactor", kNoOrdering},
    {"nocompress", kNoOrdering},
    {"ccorder", kNoOrdering},
    {"nseps", kNoOrdering}};

bool is_long_flag(const std::string& name, const Command& command) {
  for (int32_t option = 0; option < sluice_option_count(); ++option) {
    if (describe(option, "name") == name) return true;
  }
  return name == "json" || name == "quiet" ||
         std::ranges::any_of(command.parameters, [&](const Parameter& parameter) {
           return std::string_view(parameter.name).ends_with("--" + name);
         });
}

}  // namespace

void refuse_foreign_flags(const std::vector<std::string>& words, const Command& command) {
  for (const std::string& word : words) {
    if (word == "--") return;
    const std::size_t dashes = word.find_first_not_of('-');
    if (dashes != 1 && dashes != 2) continue;
    const std::string flag = word.substr(0, word.find('='));
    const std::string name = flag.substr(dashes);
    if (name.size() < 2) continue;
    // METIS also takes the start of a flag's name.
    const bool may_be_short = dashes == 1 && flag != word;
    for (const auto& [known, advice] : kMetisFlags) {
      if (may_be_short ? !known.starts_with(name) : known != name) continue;
      if (dashes == 2 && is_long_flag(name, command)) continue;
      throw Failure{kUsage, fmt::format("{} is a flag of METIS; {}", flag, advice)};
    }
    if (dashes == 1 && is_long_flag(name, command)) {
      throw Failure{kUsage, fmt::format("{0} needs two dashes: -{0}", flag)};
    }
    // -out=FILE and -output_filename=FILE would be -o with the rest for a name.
    if (may_be_short && name.starts_with("out")) {
      throw Failure{kUsage, fmt::format("{} is no flag; use -o FILE or --output FILE", flag)};
    }
  }
}

}  // namespace sluice::cli
