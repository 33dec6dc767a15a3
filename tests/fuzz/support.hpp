#pragma once

#include <sluice/sluice.h>

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

/// Aborts, for libFuzzer to report, unless the promise holds.
void expect(bool promise, const char* what);
/// Any status is acceptable but one that blames the library.
bool succeeded(sluice_status status);

/// The path of an unnamed file in memory, one for each `slot`, that now holds `content`.
std::string file_with(int slot, std::string_view content);

/// Options picked by an input's first bytes.
class Choices {
 public:
  Choices(const uint8_t* data, size_t size);
  ~Choices() { sluice_options_destroy(options_); }
  Choices(const Choices&) = delete;
  Choices& operator=(const Choices&) = delete;

  /// Takes a byte, whose distance from '0' picks the value.
  void pick(const char* option, std::initializer_list<const char*> values);

  /// Reads the rest as a file. If the check finds it sound, it must partition, evaluate to the same
  /// cut, and keep its counts when converted. What follows a form feed is read as its side files.
  void exercise();

 private:
  std::string_view rest_;
  sluice_options* options_ = nullptr;
};
