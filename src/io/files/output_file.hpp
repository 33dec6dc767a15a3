#pragma once

#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>

#include "containers/buffer.hpp"

namespace sluice {

/// Buffered output that takes a file's place only when it is complete, with that file's mode and
/// owner. A link stays a link. "-" is standard output; that, any other open descriptor, a pipe and
/// a device are written to directly.
class OutputFile {
 public:
  /// Refuses to replace the file at `input_path`.
  OutputFile(std::string path, const std::string& input_path);
  /// Without `commit`, nothing is left behind; on most file systems not even if the process is
  /// killed.
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  /// Writes the number and then one character.
  void write(std::int64_t number, char after) {
    if (buffer_.size() - used_ < 32) drain();
    char* const end = std::to_chars(&buffer_[used_], &buffer_[used_] + 24, number).ptr;
    *end = after;
    used_ = end + 1 - buffer_.data();
  }
  /// Has the disk keep what was written, so that not even a power cut after `commit` loses both
  /// files.
  void sync();
  void commit();

 private:
  void create(unsigned mode);
  /// Calls make(name) with temporary names beside the place, until one is not taken. It returns
  /// what a system call does.
  template <class Make>
  void find_temporary(const Make& make);
  void drain();
  [[noreturn]] void refuse() const;

  std::string path_;
  std::string place_;      ///< The path after any links.
  bool direct_ = false;    ///< For a descriptor, a pipe or a device.
  std::string temporary_;  ///< Empty for as long as the file has no name.
  int descriptor_ = -1;
  Buffer<char> buffer_ = Buffer<char>(std::size_t{64} << 10);
  std::size_t used_ = 0;
};

}  // namespace sluice
