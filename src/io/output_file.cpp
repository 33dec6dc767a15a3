#include "io/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <utility>

#include "core/error.hpp"

namespace sluice {

OutputFile::OutputFile(std::string path, const std::string& input_path) : path_(std::move(path)) {
  struct stat target {};
  struct stat input {};
  const bool exists = path_ != "-" && stat(path_.c_str(), &target) == 0;
  const bool has_input =
      (input_path == "-" ? fstat(STDIN_FILENO, &input) : stat(input_path.c_str(), &input)) == 0;
  if (path_ == "-") {
    descriptor_ = dup(STDOUT_FILENO);
  } else if (exists && !S_ISREG(target.st_mode)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    if (exists && has_input && input.st_dev == target.st_dev && input.st_ino == target.st_ino) {
      fail(Fault::kIo, "{}: this is the input, which a result never overwrites", path_);
    }
    // A link stays a link: what it points to is replaced.
    if (exists) path_ = std::filesystem::canonical(path_);
    for (int attempt = 0; attempt == 0 || (descriptor_ < 0 && errno == EEXIST); ++attempt) {
      temporary_ = fmt::format("{}.{}-{}.tmp", path_, getpid(), attempt);
      descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    if (exists && descriptor_ >= 0) fchmod(descriptor_, target.st_mode & 0777);
  }
  if (descriptor_ < 0) refuse();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::refuse() const {
  fail(Fault::kIo, "{}: can't write it: {}", path_, std::generic_category().message(errno));
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    if (used_ == buffer_.size()) drain();
    const std::size_t count = bytes.copy(&buffer_[used_], buffer_.size() - used_);
    used_ += count;
    bytes.remove_prefix(count);
  }
}

void OutputFile::drain() {
  for (std::size_t done = 0; done < used_;) {
    const ssize_t count = ::write(descriptor_, &buffer_[done], used_ - done);
    if (count < 0 && errno != EINTR) refuse();
    if (count > 0) done += count;
  }
  used_ = 0;
}

void OutputFile::commit() {
  drain();
  if (close(std::exchange(descriptor_, -1)) != 0) refuse();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), path_.c_str()) != 0) refuse();
  temporary_.clear();
}

}  // namespace sluice
