#include "io/files/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <system_error>
#include <utility>

#include "core/error.hpp"
#include "io/files/paths.hpp"
#include "io/files/system_calls.hpp"

namespace sluice {
namespace {

/// `descriptor` stands for the path "-".
bool look_up(const std::string& path, int descriptor, struct stat& status) {
  return despite_signals([&] {
           return path == "-" ? fstat(descriptor, &status) : stat(path.c_str(), &status);
         }) == 0;
}

/// As far as this user and the file system allow.
void inherit_access(int descriptor, const struct stat& earlier) {
  for (const uid_t owner : {earlier.st_uid, static_cast<uid_t>(-1)}) {
    if (despite_signals([&] { return fchown(descriptor, owner, earlier.st_gid); }) == 0) break;
  }
  despite_signals([&] { return fchmod(descriptor, earlier.st_mode & ACCESSPERMS); });
}

}  // namespace

template <class Make>
void OutputFile::find_temporary(const Make& make) {
  for (int attempt = 0;; ++attempt) {
    std::string name = fmt::format("{}.sluice-{}-{}.tmp", folder_of(place_), getpid(), attempt);
    if (despite_signals([&] { return make(name.c_str()); }) >= 0) return temporary_.swap(name);
    if (errno != EEXIST) refuse();
  }
}

OutputFile::OutputFile(std::string path, const std::string& input_path) : path_(std::move(path)) {
  struct stat target {};
  struct stat input {};
  const bool exists = look_up(path_, STDOUT_FILENO, target);
  if (!exists && (errno != ENOENT || path_.empty())) refuse();
  if (exists && S_ISREG(target.st_mode) && look_up(input_path, STDIN_FILENO, input) &&
      input.st_dev == target.st_dev && input.st_ino == target.st_ino) {
    fail(Fault::kIo, "{}: this is the input, which a result never overwrites", path_);
  }
  const LinkEnd end = follow_links(path_);
  place_ = end.place;
  direct_ = end.is_descriptor || (exists && !S_ISREG(target.st_mode));
  if (end.own_descriptor >= 0) {
    descriptor_ = fcntl(end.own_descriptor, F_DUPFD_CLOEXEC, 0);
  } else if (direct_) {
    descriptor_ =
        despite_signals([&] { return open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC); });
  } else {
    create(exists ? S_IRUSR | S_IWUSR : DEFFILEMODE);
    if (exists) inherit_access(descriptor_, target);
  }
  if (descriptor_ < 0) refuse();
}

void OutputFile::create(unsigned mode) {
  // An unnamed file can be given its name only through /proc.
  if (access("/proc/self/fd", X_OK) == 0) {
    const std::string folder = folder_of(place_);
    descriptor_ = despite_signals(
        [&] { return open(folder.c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, mode); });
    if (descriptor_ >= 0) return;
  }
  find_temporary([&](const char* name) {
    return descriptor_ = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  });
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) despite_signals([&] { return unlink(temporary_.c_str()); });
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
  // A pipe that is ready takes only so much without blocking, and so without missing a heartbeat.
  const std::size_t most = direct_ && Heartbeat::current() != nullptr ? PIPE_BUF : used_;
  for (std::size_t done = 0; done < used_;) {
    const ssize_t count = when_ready(descriptor_, POLLOUT, [&] {
      return ::write(descriptor_, &buffer_[done], std::min(most, used_ - done));
    });
    if (count < 0) {
      signals.discard();
      refuse();
    }
    done += count;
  }
  used_ = 0;
}

void OutputFile::sync() {
  drain();
  if (!direct_ && despite_signals([&] { return fsync(descriptor_); }) != 0 && errno != EINVAL)
    refuse();
}

void OutputFile::commit() {
  drain();
  if (!direct_ && temporary_.empty()) {
    const std::string self = fmt::format("/proc/self/fd/{}", descriptor_);
    find_temporary([&](const char* name) {
      return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW);
    });
  }
  if (close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) refuse();
  if (direct_) return;
  if (despite_signals([&] { return std::rename(temporary_.c_str(), place_.c_str()); }) != 0) {
    refuse();
  }
  temporary_.clear();
}

}  // namespace sluice
