#pragma once

#include <optional>
#include <string_view>

#include "core/buffer.hpp"
#include "core/error.hpp"
#include "io/byte_stream.hpp"

namespace sluice {

/// Whole lines of text, each ending in a newline, with blanks around them for vector loads.
class TextChunk {
 public:
  static constexpr std::size_t kPadding = 128;
  [[nodiscard]] std::string_view text() const { return {bytes_.data() + kPadding, size_}; }

 private:
  friend class TextReader;
  Buffer<char> bytes_ = Buffer<char>(kPadding, ' ');
  std::size_t size_ = 0;
};

/// Where in a file a reader is, for its messages.
struct TextPlace {
  std::string_view path;
  std::int64_t line = 0;

  template <class... Arguments>
  [[noreturn]] void refuse(fmt::format_string<Arguments...> format, Arguments... arguments) const {
    fail(Fault::kInput, "{}:{}: {}", path, line,
         fmt::vformat(format, fmt::make_format_args(arguments...)));
  }
};

/// Reads a text file line by line or in chunks, in memory bounded by its longest line.
class TextReader {
 public:
  explicit TextReader(std::string path) : path_(std::move(path)), bytes_(open_bytes(path_)) {}

  /// The next line without its end, until the next call. Counts the line.
  std::optional<std::string_view> next_line();
  /// The next lines, about 64 KiB of them, uncounted. False at the end.
  bool next_chunk(TextChunk& chunk);

  /// At the latest line that next_line gave.
  [[nodiscard]] TextPlace place() const { return {path_, line_}; }
  [[nodiscard]] std::int64_t file_size() const { return bytes_->file_size(); }

 private:
  std::string path_;
  std::unique_ptr<ByteStream> bytes_;
  Buffer<char> partial_line_;
  bool ended_ = false;
  TextChunk lines_;
  std::string_view unread_;  ///< Of lines_.
  std::int64_t line_ = 0;
};

/// Takes the first line off `text`, which ends in a newline.
std::string_view take_line(std::string_view& text);
/// Takes the first blank-separated field off `line`; empty if there is none.
std::string_view take_field(std::string_view& line);
/// Whether the line's first field starts with '%'.
bool is_comment(std::string_view line);
bool is_blank(std::string_view line);
/// Refuses a field that is not a whole number of 64 bits. `what` names it in the message.
std::int64_t whole_number(std::string_view field, const TextPlace& place, const char* what);

}  // namespace sluice
