#include "io/metis.hpp"

#include <algorithm>

#include "io/node_lines.hpp"

namespace sluice {
namespace {

class MetisSource final : public Source {
 public:
  MetisSource(const std::string& path, bool nets, bool symmetrize)
      : reader_(std::make_unique<TextReader>(path)),
        format_(read_node_line_header(*reader_, nets)),
        repeatable_(reader_->file_size() != kUnknown),
        symmetrize_(symmetrize) {
    origin = {path, 1, nullptr};
    extra_weights.resize(std::max<std::int64_t>(format_.node_weights - 1, 0));
    if (repeatable_ && format_.nodes > reader_->file_size()) {
      reader_->place().refuse("the header declares {} nodes, but the file has only {} bytes",
                              format_.nodes, reader_->file_size());
    }
  }

  [[nodiscard]] Shape shape() const override {
    return {.hypergraph = format_.nets,
            .nodes = format_.nodes,
            .edges = format_.edges,
            .node_weighted = format_.node_weights > 0,
            .edge_weighted = format_.edge_weights};
  }

  [[nodiscard]] bool repeatable() const override { return repeatable_; }

  void read(Intake& into, Context& context) override {
    const std::unique_ptr<TextReader> reader = reader_ ? std::move(reader_) : reopen();
    format_.signed_weights = into.rules().signed_weights;
    for (std::int64_t i = 1; i < format_.node_weights; ++i) extra_weights[i - 1].clear();
    TextPlace place = reader->place();
    std::int64_t surplus_nodes = 0;
    std::vector<NodeLines> slots(3 * static_cast<std::size_t>(context.threads.count()));
    context.threads.pipeline(
        slots.size(), [&](std::size_t slot) { return reader->next_chunk(slots[slot].chunk); },
        [&](std::size_t slot) { slots[slot].parsed = slots[slot].parse_quickly(format_); },
        [&](std::size_t slot) {
          push(slots[slot], place, into);
          place.line += slots[slot].lines;
          surplus_nodes += slots[slot].surplus_nodes;
        });
    const std::int64_t nodes = into.position() + surplus_nodes;
    if (nodes != format_.nodes) {
      place.refuse("the header declares {} nodes, but the file has {}{}", format_.nodes, nodes,
                   nodes < format_.nodes
                       ? "; it may be cut short (a node without edges needs an empty line)"
                       : "");
    }
    if (!format_.nets && !symmetrize_) require_edge_count(into.end_pass());
  }

 private:
  [[nodiscard]] std::unique_ptr<TextReader> reopen() const {
    if (!repeatable_) {
      fail(Fault::kState, "{} is a pipe, and has been read already; use a file", origin.path);
    }
    auto reader = std::make_unique<TextReader>(origin.path);
    const NodeLineFormat again = read_node_line_header(*reader, format_.nets);
    if (again.nodes != format_.nodes || again.edges != format_.edges) {
      reader->place().refuse("the file has changed since it was opened");
    }
    return reader;
  }

  void push(NodeLines& lines, const TextPlace& place, Intake& into) {
    const NodeId first = into.position();
    if (!lines.parsed || first + lines.lines > format_.nodes) {
      lines.parse_with_care(format_, place, first);
    }
    try {
      into.push({lines.rows.view(), first});
    } catch (const Error&) {
      // The careful parser refuses the same thing, and knows its line.
      if (!into.broken()) lines.parse_with_care(format_, place, first);
      throw;
    }
    for (std::size_t i = 0; i < lines.extra_weights.size(); ++i) {
      extra_weights[i % (format_.node_weights - 1)].push_back(lines.extra_weights[i]);
    }
  }

  /// Writers disagree on whether a self-loop counts as an edge, half an edge or none.
  void require_edge_count(const PassFacts& facts) const {
    const auto declared = 2 * static_cast<EdgeId>(format_.edges);
    if (facts.listing != Listing::kBothEnds) return;
    if (declared + 1 < facts.entries || declared > facts.entries + 2 * facts.dropped) {
      fail(Fault::kInput, "the header declares {} edges, but the file has {}", format_.edges,
           facts.entries / 2);
    }
  }

  std::unique_ptr<TextReader> reader_;  ///< Past the header, until the first pass takes it.
  NodeLineFormat format_;
  bool repeatable_;
  bool symmetrize_;
};

}  // namespace

std::unique_ptr<Source> open_metis(const std::string& path, bool nets, bool symmetrize) {
  return std::make_unique<MetisSource>(path, nets, symmetrize);
}

}  // namespace sluice
