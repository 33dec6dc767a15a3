#include <cmath>

#include "handles.hpp"
#include "io/formats/block_file.hpp"
#include "io/formats/target_weights.hpp"
#include "run/goal.hpp"

using namespace sluice;
using namespace sluice::capi;

namespace {

/// Calls change(options, name).
template <class Change>
sluice_status change_option(sluice_options* options, const char* name, const Change& change) {
  return guarded([&] { change(require(options, "options").options, non_null(name, "name")); });
}

template <class Int>
sluice_status set_integers(sluice_options* options, const char* name, int64_t count,
                           const Int* values) {
  return change_option(options, name, [&](Options& all, std::string_view option) {
    all.set_integers(option, {values, values + array_size(count, values, "values")});
  });
}

/// kUnknown if the options don't tell yet.
std::int64_t blocks_asked_for(const Settings& settings) {
  return settings.hierarchy && settings.distances ? hierarchy_of(settings)->blocks()
                                                  : settings.blocks;
}

}  // namespace

sluice_status sluice_options_create(sluice_options** out) {
  return create(out, [] { return std::make_unique<sluice_options>(); });
}

void sluice_options_destroy(sluice_options* options) { delete options; }

sluice_status sluice_options_set(sluice_options* options, const char* name, const char* value) {
  return change_option(options, name, [&](Options& all, std::string_view option) {
    value != nullptr ? all.set(option, value) : all.reset(option);
  });
}

sluice_status sluice_options_set_int(sluice_options* options, const char* name, int64_t value) {
  return change_option(options, name, [&](Options& all, std::string_view option) {
    all.set_integer(option, value);
  });
}

sluice_status sluice_options_set_real(sluice_options* options, const char* name, double value) {
  return change_option(options, name,
                       [&](Options& all, std::string_view option) { all.set_real(option, value); });
}

sluice_status sluice_options_set_ints32(sluice_options* options, const char* name, int64_t count,
                                        const int32_t* values) {
  return set_integers(options, name, count, values);
}

sluice_status sluice_options_set_ints64(sluice_options* options, const char* name, int64_t count,
                                        const int64_t* values) {
  return set_integers(options, name, count, values);
}

sluice_status sluice_options_set_reals(sluice_options* options, const char* name, int64_t count,
                                       const double* values) {
  return change_option(options, name, [&](Options& all, std::string_view option) {
    all.set_reals(option, {values, values + array_size(count, values, "values")});
  });
}

sluice_status sluice_options_set_from_file(sluice_options* options, const char* name,
                                           const char* path, sluice_input* input) {
  return change_option(options, name, [&](Options& all, std::string_view option) {
    const OptionType type = option_table()[option_index(option)].type;
    Settings settings(all);
    settings.on_progress = nullptr;
    const Call call(settings, input != nullptr ? bytes_held_by(*input) : 0, "reading");
    budget().expect(0, 0, fmt::format("reading {}", non_null(path, "path")));
    if (option == "target-weights") {
      const std::int64_t constraints =
          input != nullptr ? std::ssize(input->source->extra_weights) + 1 : kUnknown;
      return all.set_reals(option,
                           read_target_weights(path, blocks_asked_for(settings), constraints));
    }
    if (type == OptionType::kReals) {
      TextReader reader(path);
      return all.set_reals(option, read_numbers(reader));
    }
    Vector<std::int64_t> values;
    if (type == OptionType::kBlocks || option == "node-sizes") {
      const Source& source = *require(input, "input").source;
      const int base = type == OptionType::kBlocks ? base_of(source, settings_for(*input, all)) : 0;
      const Vector<BlockId> blocks = read_blocks(path, source.origin);
      values.reserve(blocks.size());
      for (const BlockId block : blocks) {
        values.push_back(block == kNoBlock ? block : block + base);
      }
    } else {
      TextReader reader(path);
      for (const double number : read_numbers(reader)) {
        if (number != std::floor(number) || std::abs(number) > 0x1p53) {
          fail(Fault::kInput, "{}: {} is not a whole number", path, number);
        }
        values.push_back(static_cast<std::int64_t>(number));
      }
    }
    all.set_integers(option, std::move(values));
  });
}

int32_t sluice_option_count(void) { return static_cast<int32_t>(option_table().size()); }

sluice_status sluice_option_describe(int32_t index, const char* field, const char** text) {
  return guarded([&] {
    if (index < 0 || index >= sluice_option_count()) {
      fail(Fault::kArgument, "there is no option {}; they are numbered from 0 to {}", index,
           sluice_option_count() - 1);
    }
    require(text, "text") = describe_option(index, non_null(field, "field"));
  });
}

sluice_status sluice_options_set_progress(sluice_options* options, sluice_progress_fn callback,
                                          void* user) {
  return guarded([&] {
    require(options, "options").options.on_progress = nullptr;
    if (callback == nullptr) return;
    options->options.on_progress = [=](const char* phase, int64_t done, int64_t total,
                                       double best) {
      return call_host(callback, user, phase, done, total, best) == 0;
    };
  });
}

sluice_status sluice_options_set_assignment(sluice_options* options, sluice_assignment_fn callback,
                                            void* user) {
  return guarded([&] {
    require(options, "options").options.on_assignment = nullptr;
    if (callback == nullptr) return;
    options->options.on_assignment = [=](std::span<const int64_t> nodes,
                                         std::span<const int32_t> blocks) {
      return call_host(callback, user, std::ssize(nodes), nodes.data(), blocks.data()) == 0;
    };
  });
}
