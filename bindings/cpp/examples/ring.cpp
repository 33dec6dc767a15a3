// Partitions a ring twice: node by node as it is made, and as a whole.
//   c++ -std=c++20 ring.cpp $(pkg-config --cflags --libs sluice) && ./a.out
#include <array>
#include <iostream>
#include <sluice/sluice.hpp>

int main() try {
  constexpr std::int64_t kNodes = 1000;
  const auto neighbors = [](std::int64_t node) {
    return std::array{(node + kNodes - 1) % kNodes, (node + 1) % kNodes};
  };
  const auto options = sluice::Options().set("blocks", 4);

  sluice::Stream stream(options, kNodes, kNodes);
  for (std::int64_t node = 0; node < kNodes; ++node) stream.push(node, neighbors(node));
  stream.finish();
  std::cout << "one pass: cut " << stream.result().integer("cut") << '\n';

  auto input = sluice::Input::from_callback(kNodes, kNodes, [&](auto node, sluice::Sink& into) {
    if (node < kNodes) into.push(node, neighbors(node));
  });
  std::cout << "multilevel: cut " << sluice::partition(input, options).integer("cut") << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
