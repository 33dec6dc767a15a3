#include "io/hmetis.hpp"

#include "core/memory.hpp"
#include "graph/caller_rows.hpp"
#include "graph/memory_sources.hpp"
#include "io/text_reader.hpp"

namespace sluice {
namespace {

std::optional<std::string_view> next_data_line(TextReader& reader, bool skip_blanks) {
  std::optional<std::string_view> line = reader.next_line();
  while (line && (is_comment(*line) || (skip_blanks && is_blank(*line)))) line = reader.next_line();
  return line;
}

Weight take_weight(std::string_view& line, const TextPlace& place, const char* what, Weight& sum) {
  const Weight weight = whole_number(take_field(line), place, what);
  if (weight < 0) place.refuse("the {} {} is negative", what, weight);
  if (weight > kMaxWeightSum - sum) place.refuse("the sum of the weights passes 2^62");
  sum += weight;
  return weight;
}

}  // namespace

std::unique_ptr<Source> open_hmetis(const std::string& path) {
  TextReader reader(path);
  std::optional<std::string_view> line = next_data_line(reader, true);
  if (!line) fail(Fault::kInput, "{}: the file is empty; it must start with a header", path);
  const std::int64_t nets = whole_number(take_field(*line), reader.place(), "header's net count");
  const std::int64_t nodes = whole_number(take_field(*line), reader.place(), "header's node count");
  const std::int64_t code =
      is_blank(*line) ? 0 : whole_number(take_field(*line), reader.place(), "header's fmt");
  if (std::min(nets, nodes) < 0 || std::max(nets, nodes) > kMaxNodes) {
    reader.place().refuse("the header's counts must be from 0 to {}", kMaxNodes);
  }
  if ((code != 0 && code != 1 && code != 10 && code != 11) || !is_blank(*line)) {
    reader.place().refuse("the header must be \"nets nodes [fmt]\", with fmt 0, 1, 10 or 11");
  }
  require_memory(16 * static_cast<double>(nodes), kUnknown, "a hypergraph of that many nodes");

  AdjacencyArrays rows;
  Weight sum = 0;
  while (rows.rows() < nets) {
    line = next_data_line(reader, false);
    const TextPlace place = reader.place();
    if (!line) place.refuse("the header declares {} nets, but the file has {}", nets, rows.rows());
    const bool weighted = code % 10 == 1 && !is_blank(*line);
    const Weight weight = weighted ? take_weight(*line, place, "net's weight", sum) : 1;
    for (auto field = take_field(*line); !field.empty(); field = take_field(*line)) {
      const std::int64_t pin = whole_number(field, place, "node");
      if (pin < 1 || pin > nodes) {
        place.refuse("net {} lists node {}, but the nodes are numbered from 1 to {}",
                     rows.rows() + 1, pin, nodes);
      }
      rows.add(static_cast<NodeId>(pin - 1));
    }
    rows.end_row(weight);
  }

  Buffer<Weight> node_weights;
  for (sum = 0; code >= 10 && std::ssize(node_weights) < nodes;) {
    line = next_data_line(reader, true);
    if (!line) {
      reader.place().refuse("the header declares {} nodes, but the file has {} node weights", nodes,
                            node_weights.size());
    }
    node_weights.push_back(take_weight(*line, reader.place(), "node's weight", sum));
    if (!is_blank(*line)) reader.place().refuse("a node's weight must stand alone on its line");
  }
  std::int64_t surplus = 0;
  while (next_data_line(reader, true)) ++surplus;
  if (surplus > 0) {
    reader.place().refuse("the header declares {} nets, but the file has {}", nets, nets + surplus);
  }
  std::unique_ptr<Source> source = hypergraph_source(
      Hypergraph::from_nets(std::move(rows), static_cast<NodeId>(nodes), std::move(node_weights)));
  source->origin = {path, 1, nullptr};
  return source;
}

}  // namespace sluice
