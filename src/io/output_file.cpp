#include "io/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <utility>

#include "core/error.hpp"

namespace sluice {
namespace {

/// While it lives, a closed pipe or a limit on file sizes fails this thread's write, instead of
/// ending the host.
class WriteSignalsHeld {
 public:
  WriteSignalsHeld() {
    sigemptyset(&held_);
    sigaddset(&held_, SIGPIPE);
    sigaddset(&held_, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &held_, &before_);
  }
  ~WriteSignalsHeld() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
  WriteSignalsHeld(const WriteSignalsHeld&) = delete;
  WriteSignalsHeld& operator=(const WriteSignalsHeld&) = delete;

  /// After a failed write: takes back the signal that came with `errno`, which it keeps.
  void discard() const {
    const int error = errno;
    const timespec no_wait{};
    if (error == EPIPE || error == EFBIG) sigtimedwait(&held_, nullptr, &no_wait);
    errno = error;
  }

 private:
  sigset_t held_{};
  sigset_t before_{};
};

}  // namespace

template <class Make>
void OutputFile::find_temporary(const Make& make) {
  for (int attempt = 0;; ++attempt) {
    std::string name = fmt::format("{}.{}-{}.tmp", path_, getpid(), attempt);
    if (make(name.c_str())) return temporary_.swap(name);
    if (errno != EEXIST) refuse();
  }
}

OutputFile::OutputFile(std::string path, const std::string& input_path) : path_(std::move(path)) {
  struct stat target {};
  struct stat input {};
  const bool exists = path_ != "-" && stat(path_.c_str(), &target) == 0;
  const bool has_input =
      (input_path == "-" ? fstat(STDIN_FILENO, &input) : stat(input_path.c_str(), &input)) == 0;
  direct_ = path_ == "-" || (exists && !S_ISREG(target.st_mode));
  if (path_ == "-") {
    descriptor_ = dup(STDOUT_FILENO);
  } else if (direct_) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    if (exists && has_input && input.st_dev == target.st_dev && input.st_ino == target.st_ino) {
      fail(Fault::kIo, "{}: this is the input, which a result never overwrites", path_);
    }
    // A link stays a link: what it points to is replaced.
    if (exists) path_ = std::filesystem::canonical(path_);
    create();
    if (exists) fchmod(descriptor_, target.st_mode & 0777);
  }
  if (descriptor_ < 0) refuse();
}

void OutputFile::create() {
  // An unnamed file can be given its name only through /proc.
  if (!path_.empty() && access("/proc/self/fd", X_OK) == 0) {
    const std::filesystem::path folder = std::filesystem::path(path_).parent_path();
    descriptor_ =
        open(folder.empty() ? "." : folder.c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    if (descriptor_ >= 0) return;
  }
  find_temporary([&](const char* name) {
    descriptor_ = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return descriptor_ >= 0;
  });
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
  const WriteSignalsHeld signals;
  for (std::size_t done = 0; done < used_;) {
    const ssize_t count = ::write(descriptor_, &buffer_[done], used_ - done);
    if (count < 0 && errno != EINTR) {
      signals.discard();
      refuse();
    }
    if (count > 0) done += count;
  }
  used_ = 0;
}

void OutputFile::commit() {
  drain();
  if (!direct_ && temporary_.empty()) {
    const std::string self = fmt::format("/proc/self/fd/{}", descriptor_);
    find_temporary([&](const char* name) {
      return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
    });
  }
  if (close(std::exchange(descriptor_, -1)) != 0) refuse();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), path_.c_str()) != 0) refuse();
  temporary_.clear();
}

}  // namespace sluice
