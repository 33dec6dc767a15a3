#include "io/mesh_file.hpp"

#include <algorithm>

#include "io/id_rows.hpp"

namespace sluice {

std::unique_ptr<Source> read_mesh(TextReader& reader, const ReadSettings& settings, FaultLog& log) {
  std::string_view header = reader.header_line();
  const std::int64_t count =
      take_count(header, reader.place(), "header's element count", kMaxNodes);
  std::vector<Buffer<Weight>> weights(
      is_blank(header) ? 0 : take_count(header, reader.place(), "header's weight count", 1024));
  if (!is_blank(header)) reader.place().refuse("the header must be \"elements [weights each]\"");
  reader.require_room(count, "elements");

  AdjacencyArrays elements;
  std::vector<Weight> sums(weights.size(), 0);
  std::optional<std::string_view> line;
  while (elements.rows() < count && (line = reader.next_data_line())) {
    log.attempt([&] {
      const TextPlace place = reader.place();
      for (std::size_t i = 0; i < weights.size(); ++i) {
        weights[i].push_back(summed_weight(take_field(*line), place, "element's weight", sums[i]));
      }
      if (is_blank(*line)) place.refuse("element {} has no nodes", elements.rows() + 1);
      add_ids(*line, kMaxNodes, "element", place, elements);
    });
    elements.end_row();
  }
  require_line_count(reader, count, elements.rows(), "elements");
  if (!log.empty()) return nullptr;

  const Buffer<NodeId>& ids = elements.targets;
  const NodeId nodes = ids.empty() ? 0 : *std::max_element(ids.begin(), ids.end()) + 1;
  reader.require_memory_for(nodes, settings.max_memory);
  if (settings.mesh.nodal) weights.clear();
  if (weights.empty()) weights.emplace_back();
  std::unique_ptr<Source> source =
      mesh_source(std::move(elements), nodes, std::move(weights[0]), settings.mesh);
  std::move(weights.begin() + 1, weights.end(), std::back_inserter(source->extra_weights));
  source->origin.first_id = 1;
  return source;
}

}  // namespace sluice
