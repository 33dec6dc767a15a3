// See ../drivers.sh.
#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>
#include <sluice/sluice.hpp>

int main(int argc, char** argv) {
  constexpr std::int64_t kChunk = 1000;
  const int repeats = argc > 2 ? std::stoi(argv[2]) : 0;
  std::ifstream file(argv[1], std::ios::binary);
  const auto read = [&](std::int64_t count) {
    std::vector<std::int32_t> words(count);
    file.read(reinterpret_cast<char*>(words.data()), 4 * count);
    return words;
  };
  const std::int64_t nodes = read(1)[0];
  const auto offsets = read(nodes + 1), neighbors = read(offsets.back());
  const std::int64_t edges = offsets.back() / 2;
  const std::vector<std::int64_t> wide(neighbors.begin(), neighbors.end());
  const auto options = sluice::Options().set("blocks", 8);
  std::vector<std::int32_t> blocks(nodes);

  const auto print = [](const std::vector<std::int32_t>& all) {
    for (const int block : all) std::cout << block << ' ';
    std::cout << '\n';
  };
  const auto push_chunk = [&](std::int64_t first, sluice::Sink& into) {
    const std::int64_t count = std::min(kChunk, nodes - first);
    if (count == 0) return;
    into.push(first, sluice::Csr{std::span(offsets).subspan(first, count + 1), neighbors},
              std::span(blocks).subspan(first, count));
  };
  const auto stream_with = [&](const auto& push) {
    std::chrono::duration<double, std::nano> best(1e18);
    for (int run = 0; run < std::max(repeats, 1); ++run) {
      sluice::Stream stream(options, nodes, edges);
      const auto start = std::chrono::steady_clock::now();
      push(stream);
      best = std::min<decltype(best)>(best, std::chrono::steady_clock::now() - start);
      stream.finish();
    }
    if (repeats > 0) std::cout << best.count() / nodes << ' ';
    if (repeats == 0) print(blocks);
  };

  stream_with([&](sluice::Stream& stream) {
    for (std::int64_t v = 0; v < nodes; ++v) {
      blocks[v] = stream.push(v, {wide.data() + offsets[v], wide.data() + offsets[v + 1]});
    }
  });
  stream_with([&](sluice::Stream& stream) {
    for (std::int64_t first = 0; first < nodes; first += kChunk) push_chunk(first, stream);
  });
  if (repeats > 0) return 0;
  auto input = sluice::Input::from_callback(nodes, edges, push_chunk);
  print(partition(input, options).blocks());
  input = sluice::Input::from_csr(sluice::Csr{offsets, neighbors});
  print(partition(input, options).blocks());
}
