#include "io/files/checked_file.hpp"

#include <array>

#include "core/error.hpp"

namespace sluice {
namespace {

constexpr std::size_t kWordBytes = 4;

constexpr std::array<std::uint32_t, 256> kCrcTable = [] {
  constexpr std::uint32_t kPolynomial = 0xedb88320;
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
    std::uint32_t rest = byte;
    for (int bit = 0; bit < 8; ++bit) rest = rest >> 1 ^ (rest % 2 == 1 ? kPolynomial : 0);
    table[byte] = rest;
  }
  return table;
}();

}  // namespace

std::uint32_t crc32_of(std::string_view bytes, std::uint32_t before) {
  std::uint32_t rest = ~before;
  for (const char byte : bytes)
    rest = rest >> 8 ^ kCrcTable[(rest ^ static_cast<std::uint8_t>(byte)) & 0xff];
  return ~rest;
}

CheckedWriter::CheckedWriter(std::string path, const FileKind& kind)
    : file_(std::move(path), ""), waiting_(kind.magic.begin(), kind.magic.end()) {
  put_word(kind.version);
}

void CheckedWriter::put_word(std::uint32_t word) {
  for (std::size_t i = 0; i < kWordBytes; ++i) waiting_.push_back(static_cast<char>(word >> 8 * i));
}

void CheckedWriter::drain() {
  heartbeat();
  const std::string_view bytes(waiting_.data(), waiting_.size());
  checksum_ = crc32_of(bytes, checksum_);
  file_.write(bytes);
  waiting_.clear();
}

void CheckedWriter::commit() {
  drain();
  put_word(checksum_);
  drain();
  file_.sync();
  file_.commit();
}

CheckedReader::CheckedReader(std::string path, const FileKind& kind)
    : path_(path), file_(std::move(path)) {
  if (file_.size() == kUnknown) {
    fail(Fault::kIo, "{}: a {} is checked before it is read, so it must be a regular file", path_,
         kind.noun);
  }
  end_ = static_cast<std::uint64_t>(file_.size());
  if (!piece_at(0).starts_with(kind.magic)) {
    fail(Fault::kInput, "{}: this is no {}, since it doesn't begin with \"{}\"", path_, kind.noun,
         kind.magic);
  }
  position_ = kind.magic.size() + kWordBytes;
  if (end_ < position_ + kWordBytes) {
    fail(Fault::kInput, "{}: the file is cut short after {} bytes; use an earlier copy", path_,
         end_);
  }
  end_ -= kWordBytes;
  if (const std::uint32_t version = word_at(kind.magic.size()); version != kind.version) {
    fail(Fault::kInput,
         "{}: this {} has format version {}, but this Sluice reads version {}; it is damaged, or "
         "needs a newer Sluice",
         path_, kind.noun, version, kind.version);
  }
  std::uint32_t checksum = 0;
  for (std::uint64_t done = 0; done < end_; done += buffer_.size()) {
    checksum = crc32_of(piece_at(done), checksum);
  }
  if (checksum != word_at(end_)) {
    fail(Fault::kInput,
         "{}: the file is damaged or cut short, since its checksum is wrong; use an earlier copy",
         path_);
  }
}

std::string_view CheckedReader::piece_at(std::uint64_t position) {
  constexpr std::uint64_t kPieceBytes = 64 << 10;
  heartbeat();
  buffer_.resize(std::min(kPieceBytes, end_ - position));
  file_.read_at(position, buffer_.data(), buffer_.size());
  return {buffer_.data(), buffer_.size()};
}

std::uint32_t CheckedReader::word_at(std::uint64_t position) const {
  std::array<std::uint8_t, kWordBytes> bytes{};
  file_.read_at(position, bytes.data(), bytes.size());
  std::uint32_t word = 0;
  for (std::size_t i = 0; i < kWordBytes; ++i) word |= std::uint32_t{bytes[i]} << 8 * i;
  return word;
}

std::uint64_t CheckedReader::next() {
  std::uint64_t number = 0;
  for (int shift = 0; shift < 64 && position_ < end_; shift += 7) {
    if (unread_.empty()) unread_ = piece_at(position_);
    const auto byte = static_cast<std::uint8_t>(unread_.front());
    unread_.remove_prefix(1);
    ++position_;
    number |= std::uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return number;
  }
  refuse_number("an unfinished number");
}

double CheckedReader::get(double most, const char* what) {
  // Reals that are not negative have the order of their bits.
  return std::bit_cast<double>(get(std::bit_cast<std::uint64_t>(most), what));
}

void CheckedReader::require_end() const {
  if (position_ < end_) refuse_number("more data");
}

void CheckedReader::refuse_number(const char* what) const {
  fail(Fault::kInput, "{}: at byte {} the file has {} that Sluice can't have written", path_,
       position_, what);
}

}  // namespace sluice
