#include "tools/convert.hpp"

#include <algorithm>

#include "ingest/memory_sources.hpp"
#include "io/formats/recognition.hpp"
#include "io/formats/writers.hpp"
#include "tools/row_scanner.hpp"

namespace sluice {
namespace {

Format output_format(Format wanted, const std::string& path, bool hypergraph) {
  if (has_compressor_suffix(path)) {
    fail(Fault::kOption,
         "{}: output is never compressed; write to - and pipe it through a compressor", path);
  }
  constexpr std::pair<std::string_view, Format> kWritten[] = {{"metis", Format::kMetis},
                                                              {"hmetis", Format::kHmetis},
                                                              {"netl", Format::kNetList},
                                                              {"mtx", Format::kMatrix},
                                                              {"parhip", Format::kParhip}};
  for (const auto& [name, format] : kWritten) {
    if (format != (wanted == Format::kAuto ? format_by_name(path) : wanted)) continue;
    if (!hypergraph || (format != Format::kMetis && format != Format::kParhip)) return format;
    fail(Fault::kOption, "{} holds a graph, but the input is a hypergraph; use hmetis, netl or mtx",
         name);
  }
  if (path == "-") return hypergraph ? Format::kNetList : Format::kMetis;
  fail(
      Fault::kOption,
      "{}: the name suggests no format that can be written; end it in .graph, .parhip, .hgr, .netl "
      "or .mtx, or set --output-format",
      path);
}

/// A first pass, for the counts that a header needs and to see which weights are there.
Shape exact_shape(RowScanner& scanner, bool hypergraph, bool& negative) {
  Shape shape{.hypergraph = hypergraph};
  const PassFacts facts = scanner.scan([&](const Adjacency& rows, NodeId /*first*/) {
    for (NodeId row = 0; row < rows.rows; ++row) {
      shape.node_weighted |= rows.weight(row) != 1;
      if (rows.target_weights == nullptr) continue;
      rows.for_each(row, [&](NodeId /*target*/, Weight weight) {
        shape.edge_weighted |= weight != 1;
        negative |= weight < 0;
      });
    }
  });
  shape.nodes = facts.nodes;
  shape.edges = hypergraph ? facts.nets : static_cast<std::int64_t>(facts.back_edges);
  shape.pins = static_cast<std::int64_t>(facts.entries);
  return shape;
}

void require_room_for_weights(const RowsToWrite& rows, bool negative, Format format) {
  const Shape& shape = rows.shape;
  const bool matrix = format == Format::kMatrix;
  const bool nets = format == Format::kHmetis || format == Format::kNetList;
  const char* lost = nullptr;
  if (matrix && shape.node_weighted) lost = "node weights";
  if (matrix && shape.hypergraph && shape.edge_weighted) lost = "net weights";
  if (nets && negative) lost = "negative weights";
  if (!matrix && !rows.weight_unit.is_one())
    lost = "weights that aren't whole (see also --values scale)";
  if (format != Format::kMetis && format != Format::kNetList) {
    if (!rows.extra_weights.empty()) lost = "several weights for each node";
    if (std::ranges::any_of(rows.node_sizes, [](Weight size) { return size != 1; })) {
      lost = "node sizes";
    }
  }
  if (lost == nullptr && rows.weight_unit.rounded > 0) {
    fail(Fault::kInput, "{}", rows.weight_unit.rounding_note());
  }
  if (lost == nullptr) return;
  fail(Fault::kOption,
       "the input has {}, which the output's format can't hold; choose another, or drop all "
       "weights with --values ignore",
       lost);
}

/// A graph's edges become nets of two pins.
Hypergraph as_hypergraph(const RowsToWrite& rows) {
  const Shape& shape = rows.shape;
  if (shape.edges > kMaxNodes) {
    fail(Fault::kInput, "there are {} edges, but at most {} nets", shape.edges, kMaxNodes);
  }
  AdjacencyArrays lists;
  Buffer<Weight> weights;
  if (shape.hypergraph && shape.edge_weighted) weights.assign(shape.edges, 1);
  rows.scan([&](const Adjacency& batch, NodeId first) {
    for (NodeId row = 0; row < batch.rows; ++row) {
      const Weight node_weight = shape.node_weighted ? batch.weight(row) : 1;
      batch.for_each(row, [&](NodeId target, Weight weight) {
        if (shape.hypergraph) {
          lists.add(target);
          if (shape.edge_weighted) weights[target] = weight;
        } else if (target > first + row) {
          lists.add(first + row);
          lists.add(target);
          lists.end_row(shape.edge_weighted ? weight : 1);
        }
      });
      if (shape.hypergraph) lists.end_row(node_weight);
      if (!shape.hypergraph && shape.node_weighted) weights.push_back(node_weight);
    }
  });
  return shape.hypergraph
             ? Hypergraph::from_nodes(std::move(lists), static_cast<NodeId>(shape.edges),
                                      std::move(weights))
             : Hypergraph::from_nets(std::move(lists), static_cast<NodeId>(shape.nodes),
                                     std::move(weights));
}

/// `original` is what the rows of `source` stem from, and has the nodes' further weights and sizes.
void write_source(Source& source, const Source& original, const Conversion& how,
                  const LoadRules& rules, Context& context, OutputFile& file) {
  const Format format = how.format;
  RowScanner scanner(source, rules, context, false);
  bool negative = false;
  const auto scan = [&](RowScanner::Visit visit) { scanner.scan(visit); };
  const Shape shape = exact_shape(scanner, source.shape().hypergraph, negative);
  // A file fills these again while it is read, after each batch.
  const Vector<Buffer<Weight>> extra_weights = original.extra_weights;
  const Buffer<Weight> sizes = original.node_sizes.value_or(Buffer<Weight>());
  RowsToWrite rows{shape, source.weight_unit, extra_weights, sizes, scan};
  if (how.drops_weights) {
    rows.shape.node_weighted = rows.shape.edge_weighted = negative = false;
    rows.weight_unit = {};
    rows.extra_weights = {};
    rows.node_sizes = {};
  }
  require_room_for_weights(rows, negative, format);
  if (format == Format::kParhip) return write_parhip(rows, file);
  if (format == Format::kMatrix) return write_matrix_market(rows, file);
  if (format == Format::kMetis || (format == Format::kNetList && rows.shape.hypergraph)) {
    return write_node_lines(rows, file);
  }
  const Hypergraph hypergraph = as_hypergraph(rows);
  if (format == Format::kHmetis) return write_hmetis(hypergraph, file);
  const std::unique_ptr<Source> by_node = hypergraph_source(hypergraph);
  by_node->origin = {source.origin.path, rules.base, nullptr};
  write_source(*by_node, original, how, rules, context, file);
}

}  // namespace

void convert(Source& source, const LoadRules& rules, Context& context, Conversion how,
             const std::string& path) {
  const Shape shape = source.shape();
  how.format = output_format(how.format, path, shape.hypergraph);
  OutputFile file(path, source.origin.path);
  const NodeSizesKept sizes(source);
  if (shape.hypergraph && shape.edge_weighted) {
    // Loading refuses a net that is given two weights.
    const std::unique_ptr<Source> held =
        hypergraph_source(load_hypergraph(source, rules.base, context));
    held->origin = {source.origin.path, rules.base, nullptr};
    write_source(*held, source, how, rules, context, file);
  } else {
    write_source(source, source, how, rules, context, file);
  }
  file.commit();
}

}  // namespace sluice
