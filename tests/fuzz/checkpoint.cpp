// Saved live streams. The input is the file's numbers, and gets a right checksum, so that it
// reaches the reader behind that. A stream that is restored must be able to go on.
#include "support.hpp"

namespace {

std::string with_checksum(std::string bytes) {
  uint32_t rest = ~0U;
  for (const char byte : bytes) {
    rest ^= static_cast<uint8_t>(byte);
    for (int bit = 0; bit < 8; ++bit) rest = rest >> 1 ^ (rest % 2 == 1 ? 0xedb88320 : 0);
  }
  for (int i = 0; i < 4; ++i) bytes.push_back(static_cast<char>(~rest >> 8 * i));
  return bytes;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string path =
      file_with(0, with_checksum(std::string("SLUICELV\1\0\0\0", 12).append(data, data + size)));
  sluice_stream* stream = nullptr;
  if (!succeeded(sluice_stream_restore(path.c_str(), nullptr, &stream))) return 0;
  const int64_t neighbors[] = {0, 1};
  int32_t block = 0;
  succeeded(sluice_stream_remove_nodes(stream, 1, neighbors));
  if (succeeded(sluice_stream_push(stream, 0, 1, 2, neighbors, nullptr, &block))) {
    expect(block >= 0, "a push is answered");
  }
  expect(succeeded(sluice_stream_flush(stream)), "a restored stream can be flushed");
  sluice_result* result = nullptr;
  expect(succeeded(sluice_stream_result(stream, &result)), "a flushed stream has a result");
  sluice_result_destroy(result);
  succeeded(sluice_stream_finish(stream));
  sluice_stream_destroy(stream);
  return 0;
}
