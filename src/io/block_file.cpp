#include "io/block_file.hpp"

#include <array>
#include <cstring>

#include "io/output_file.hpp"
#include "io/text_reader.hpp"

namespace sluice {
namespace {

/// Copies each block's line from a table, which is several times faster than formatting it.
void write_from_table(const Result& result, OutputFile& file) {
  struct Line {
    std::array<char, 7> text;
    std::uint8_t size;
  };
  std::vector<Line> lines(result.block_count + 1);
  for (BlockId label = 0; label <= result.block_count; ++label) {
    char* const text = lines[label].text.data();
    char* const end = std::to_chars(text, text + 6, label - 1).ptr;
    *end = '\n';
    lines[label].size = static_cast<std::uint8_t>(end + 1 - text);
  }
  constexpr NodeId kRun = 2048;
  std::array<char, kRun * sizeof(Line)> text{};
  result.blocks.with_labels([&](const auto* labels) {
    for (std::size_t u = 0; u < result.blocks.size();) {
      char* end = text.data();
      for (const auto last = std::min<std::size_t>(result.blocks.size(), u + kRun); u < last; ++u) {
        std::memcpy(end, &lines[labels[u]], sizeof(Line));
        end += lines[labels[u]].size;
      }
      file.write({text.data(), end});
    }
  });
}

template <class Visit>
void for_each_field(const std::string& path, const Visit& visit) {
  TextReader reader(path);
  while (std::optional<std::string_view> line = reader.next_line()) {
    if (is_comment(*line)) continue;
    for (auto field = take_field(*line); !field.empty(); field = take_field(*line)) {
      visit(field, reader.place());
    }
  }
}

}  // namespace

void write_blocks(const Result& result, const std::string& path) {
  OutputFile file(path, result.origin.path);
  if (!result.origin.names && result.block_count < 65536) {
    write_from_table(result, file);
  } else {
    for (NodeId u = 0; u < result.blocks.size(); ++u) {
      if (result.origin.names) file.write(result.origin.names->name(u) + ' ');
      file.write(result.blocks[u], '\n');
    }
  }
  file.commit();
}

std::vector<BlockId> read_blocks(const std::string& path, const Origin& /*origin*/) {
  std::vector<BlockId> blocks;
  for_each_field(path, [&](std::string_view field, const TextPlace& place) {
    const std::int64_t block = whole_number(field, place, "block");
    if (block < kNoBlock || block >= kMaxBlocks) place.refuse("block {} is out of range", block);
    blocks.push_back(static_cast<BlockId>(block));
  });
  return blocks;
}

std::string node_name(const Origin& origin, NodeId node) {
  return origin.names ? origin.names->name(node)
                      : std::to_string(std::int64_t{node} + origin.first_id);
}

NodeId find_node(const Origin& origin, std::int64_t nodes, std::string_view name) {
  if (origin.names) {
    if (const std::optional<NodeId> node = origin.names->find(name)) return *node;
    fail(Fault::kInput, "there is no node \"{}\" in {}", name, origin.path);
  }
  std::int64_t id = 0;
  const auto [end, error] = std::from_chars(name.begin(), name.end(), id);
  if (error != std::errc() || end != name.end() || id < origin.first_id ||
      id - origin.first_id >= nodes) {
    fail(Fault::kInput, "node {} is out of range: the nodes are numbered from {} to {}", name,
         origin.first_id, nodes - 1 + origin.first_id);
  }
  return static_cast<NodeId>(id - origin.first_id);
}

std::vector<NodeId> read_nodes(const std::string& path, const Origin& origin, std::int64_t nodes) {
  std::vector<NodeId> list;
  for_each_field(path, [&](std::string_view field, const TextPlace& place) {
    try {
      list.push_back(find_node(origin, nodes, field));
    } catch (const Error& error) {
      place.refuse("{}", error.what());
    }
  });
  return list;
}

std::vector<double> read_numbers(const std::string& path) {
  std::vector<double> numbers;
  for_each_field(path, [&](std::string_view field, const TextPlace& place) {
    const auto [end, error] = std::from_chars(field.begin(), field.end(), numbers.emplace_back());
    if (error != std::errc() || end != field.end()) place.refuse("\"{}\" is not a number", field);
  });
  return numbers;
}

}  // namespace sluice
