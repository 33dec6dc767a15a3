#include "io/byte_stream.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "core/error.hpp"
#include "core/types.hpp"

namespace sluice {
namespace {

class FileBytes final : public ByteStream {
 public:
  explicit FileBytes(const std::string& path)
      : path_(path),
        descriptor_(path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) {
      fail(Fault::kIo, "{}: can't open it: {}", path, std::generic_category().message(errno));
    }
    struct stat status {};
    if (path != "-" && fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) {
      size_ = status.st_size;
    }
  }
  ~FileBytes() override {
    if (path_ != "-") close(descriptor_);
  }

  std::size_t read(char* into, std::size_t size) override {
    std::size_t filled = 0;
    while (filled < size) {
      const ssize_t count = ::read(descriptor_, into + filled, size - filled);
      if (count == 0) break;
      if (count > 0) {
        filled += count;
      } else if (errno != EINTR) {
        fail(Fault::kIo, "{}: can't read it: {}", path_, std::generic_category().message(errno));
      }
    }
    return filled;
  }

  [[nodiscard]] std::int64_t file_size() const override { return size_; }

 private:
  std::string path_;
  int descriptor_;
  std::int64_t size_ = kUnknown;
};

}  // namespace

std::unique_ptr<ByteStream> open_bytes(const std::string& path) {
  return std::make_unique<FileBytes>(path);
}

}  // namespace sluice
