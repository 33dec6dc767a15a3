// A file of unsigned numbers that reads the same on any machine, and shows any damage. It has a
// magic text, a version in four bytes, the numbers as LEB128, and the CRC-32 of all that. The
// version and the checksum are little-endian.
#pragma once

#include <bit>
#include <concepts>

#include "io/files/output_file.hpp"
#include "io/files/raw_file.hpp"

namespace sluice {

struct FileKind {
  std::string_view magic;
  std::uint32_t version;
  const char* noun;  ///< For messages.
};

/// The checksum of gzip and PNG. `before` is that of the bytes before these.
std::uint32_t crc32_of(std::string_view bytes, std::uint32_t before = 0);

class CheckedWriter {
 public:
  CheckedWriter(std::string path, const FileKind& kind);

  /// It must not be negative.
  template <std::integral Integer>
  void put(Integer number) {
    auto rest = static_cast<std::uint64_t>(number);
    for (; rest >= 0x80; rest >>= 7) waiting_.push_back(static_cast<char>(rest | 0x80));
    waiting_.push_back(static_cast<char>(rest));
    if (waiting_.size() >= kPieceBytes) drain();
  }
  /// A zero loses its sign.
  void put(double number) { put(std::bit_cast<std::uint64_t>(number + 0.0)); }
  /// Until this returns, an earlier file at the path stays whole.
  void commit();

 private:
  static constexpr std::size_t kPieceBytes = 8 << 10;

  void put_word(std::uint32_t word);
  void drain();

  OutputFile file_;
  Buffer<char> waiting_;
  std::uint32_t checksum_ = 0;
};

class CheckedReader {
 public:
  /// Refuses a file of another kind, a newer one and a damaged one, before any number is read.
  CheckedReader(std::string path, const FileKind& kind);

  /// Refuses a number above `most`. `what` names it.
  template <std::integral Integer>
  Integer get(Integer most, const char* what) {
    const std::uint64_t number = next();
    if (number > static_cast<std::uint64_t>(most)) refuse_number(what);
    return static_cast<Integer>(number);
  }
  double get(double most, const char* what);
  /// A count of things that take a byte or more each, and so can't exceed the bytes that are left.
  template <std::integral Integer>
  Integer get_count(Integer most, const char* what) {
    return static_cast<Integer>(get(std::min<std::uint64_t>(most, end_ - position_), what));
  }
  void require_end() const;

  [[noreturn]] void refuse_number(const char* what) const;

 private:
  std::uint64_t next();
  [[nodiscard]] std::uint32_t word_at(std::uint64_t position) const;
  std::string_view piece_at(std::uint64_t position);

  std::string path_;
  RawFile file_;
  std::uint64_t position_ = 0;
  std::uint64_t end_ = 0;  ///< Of the numbers.
  Buffer<char> buffer_;
  std::string_view unread_;
};

}  // namespace sluice
