#include "io/text_reader.hpp"

#include <algorithm>
#include <charconv>

namespace sluice {

bool TextReader::next_chunk(TextChunk& chunk) {
  constexpr std::size_t kReadSize = std::size_t{64} << 10;
  Buffer<char>& bytes = chunk.bytes_;
  bytes.resize(TextChunk::kPadding);
  bytes.reserve(kReadSize + 4096);
  if (!unread_.empty()) {
    bytes.insert(bytes.end(), unread_.begin(), unread_.end());
    unread_ = {};
  } else {
    bytes.insert(bytes.end(), partial_line_.begin(), partial_line_.end());
    partial_line_.clear();
    while (!ended_) {
      const std::size_t had = bytes.size();
      bytes.resize(had + kReadSize);
      const std::size_t count = bytes_->read(bytes.data() + had, kReadSize);
      bytes.resize(had + count);
      ended_ = count < kReadSize;
      const std::size_t newline = std::string_view(bytes.data() + had, count).rfind('\n');
      if (!ended_ && newline != std::string_view::npos) {
        partial_line_.assign(bytes.data() + had + newline + 1, bytes.data() + bytes.size());
        bytes.resize(had + newline + 1);
        break;
      }
    }
    if (bytes.size() > TextChunk::kPadding && bytes.back() != '\n') bytes.push_back('\n');
  }
  chunk.size_ = bytes.size() - TextChunk::kPadding;
  bytes.resize(bytes.size() + TextChunk::kPadding, ' ');
  return chunk.size_ > 0;
}

std::optional<std::string_view> TextReader::next_line() {
  if (unread_.empty()) {
    if (!next_chunk(lines_)) return std::nullopt;
    unread_ = lines_.text();
  }
  ++line_;
  return take_line(unread_);
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(line.size() + 1);
  return line;
}

std::string_view take_field(std::string_view& line) {
  const auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\r'; };
  const auto* const begin = std::find_if_not(line.begin(), line.end(), blank);
  const auto* const end = std::find_if(begin, line.end(), blank);
  line = {end, line.end()};
  return {begin, end};
}

bool is_comment(std::string_view line) { return take_field(line).starts_with('%'); }

bool is_blank(std::string_view line) { return take_field(line).empty(); }

std::int64_t whole_number(std::string_view field, const TextPlace& place, const char* what) {
  if (field.empty()) place.refuse("the {} is missing", what);
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(field.begin(), field.end(), value);
  if (error == std::errc::result_out_of_range) {
    place.refuse("the {} {} doesn't fit 64 bits", what, field.substr(0, 40));
  }
  if (error != std::errc() || end != field.end()) {
    place.refuse("the {} \"{}\" is not a whole number", what, field.substr(0, 40));
  }
  return value;
}

}  // namespace sluice
