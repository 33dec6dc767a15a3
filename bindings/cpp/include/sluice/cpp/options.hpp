#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "sluice/cpp/support.hpp"

namespace sluice {
inline namespace api {

class Input;

struct OptionInfo {
  std::string_view name, type, range, default_value, help, used_by;
};

inline std::vector<OptionInfo> list_options() {
  std::vector<OptionInfo> list;
  for (std::int32_t index = 0; index < sluice_option_count(); ++index) {
    const auto field = [&](const char* name) {
      const char* text = nullptr;
      detail::check(sluice_option_describe(index, name, &text));
      return text;
    };
    list.push_back({field("name"), field("type"), field("range"), field("default"), field("help"),
                    field("used-by")});
  }
  return list;
}

/// Named options: `Options().set("blocks", 32).set("algorithm", "fennel")`.
class Options {
 public:
  /// Both return false to cancel the run. A live stream delivers a node again whenever it moves.
  using Progress = std::function<bool(std::string_view phase, std::int64_t done, std::int64_t total,
                                      double best)>;
  using Assignment = std::function<bool(std::span<const std::int64_t> nodes,
                                        std::span<const std::int32_t> blocks)>;
  /// Shared with each handle that copies the options, so that the options may go first.
  struct Callbacks {
    std::shared_ptr<Progress> progress;
    std::shared_ptr<Assignment> assignment;
  };

  /// The value is text, a number, a bool, or a contiguous range of int32_t, int64_t or double.
  template <class T>
  Options& set(const std::string& name, const T& value) & {
    if (name == "base") throw Error(SLUICE_ERROR_OPTION, "in C++ the base is always 0");
    if constexpr (std::is_convertible_v<T, std::string_view>) {
      const std::string text(value);
      detail::check(sluice_options_set(get(), name.c_str(), text.c_str()));
      if (name == "mesh-graph") nodal_ = text == "nodal";
    } else if constexpr (std::integral<T>) {
      detail::check(sluice_options_set_int(get(), name.c_str(), static_cast<std::int64_t>(value)));
    } else if constexpr (std::floating_point<T>) {
      detail::check(sluice_options_set_real(get(), name.c_str(), static_cast<double>(value)));
    } else {
      detail::check(list_setter<std::ranges::range_value_t<T>>()(
          get(), name.c_str(), std::ssize(value), std::data(value)));
    }
    return *this;
  }
  template <class T>
  Options set(const std::string& name, const T& value) && {
    return std::move(set(name, value));
  }

  Options& reset(const std::string& name) {
    detail::check(sluice_options_set(get(), name.c_str(), nullptr));
    if (name == "mesh-graph") nodal_ = false;
    return *this;
  }

  /// Reads a list. One of blocks needs the input that it belongs to.
  Options& set_from_file(const std::string& name, const std::filesystem::path& path,
                         Input* input = nullptr);

  /// An empty function removes the callback.
  Options& on_progress(Progress callback) {
    auto kept = callback ? std::make_shared<Progress>(std::move(callback)) : nullptr;
    detail::check(sluice_options_set_progress(get(), kept ? call_progress : nullptr, kept.get()));
    callbacks_.progress = std::move(kept);
    return *this;
  }

  Options& on_assignment(Assignment callback) {
    auto kept = callback ? std::make_shared<Assignment>(std::move(callback)) : nullptr;
    detail::check(
        sluice_options_set_assignment(get(), kept ? call_assignment : nullptr, kept.get()));
    callbacks_.assignment = std::move(kept);
    return *this;
  }

  [[nodiscard]] Callbacks callbacks() const { return callbacks_; }
  [[nodiscard]] sluice_options* get() const noexcept { return handle_.get(); }

 private:
  friend class Input;
  using Handle = detail::Handle<sluice_options, sluice_options_destroy>;

  template <class T>
  static constexpr auto list_setter() {
    if constexpr (std::same_as<T, double>) {
      return sluice_options_set_reals;
    } else {
      return detail::by_width<T>(sluice_options_set_ints32, sluice_options_set_ints64);
    }
  }

  static std::int32_t call_progress(void* user, const char* phase, std::int64_t done,
                                    std::int64_t total, double best) {
    return detail::shielded(
        [&] { return (*static_cast<Progress*>(user))(phase, done, total, best); });
  }

  static std::int32_t call_assignment(void* user, std::int64_t count, const std::int64_t* nodes,
                                      const std::int32_t* blocks) {
    return detail::shielded([&] {
      return (*static_cast<Assignment*>(user))({nodes, nodes + count}, {blocks, blocks + count});
    });
  }

  Handle handle_ = detail::create<Handle>(sluice_options_create);
  Callbacks callbacks_;
  bool nodal_ = false;  ///< Decides how many weights a mesh needs.
};

}  // namespace api
}  // namespace sluice
