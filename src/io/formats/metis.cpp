#include "io/formats/metis.hpp"

#include <algorithm>

#include "io/text/node_lines.hpp"
#include "io/text/row_counter.hpp"

namespace sluice {
namespace {

class MetisSource final : public Source, public Inspectable {
 public:
  MetisSource(InputFile file, const ReadSettings& settings, std::string doubt)
      : reader_(std::make_unique<TextReader>(std::move(file))),
        repeatable_(reader_->file().repeatable()),
        symmetrize_(settings.symmetrize),
        doubt_(std::move(doubt)) {
    origin = {reader_->file().path(), 1, nullptr};
    with_doubt(
        [&] { format_ = read_node_line_header(*reader_, settings.format == Format::kNetList); });
    header_line_ = reader_->place().line;
    extra_weights.resize(std::max<std::int64_t>(format_.node_weights - 1, 0));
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
    with_doubt([&] { stream(into, context); });
  }

  void inspect(Intake& into, FaultLog& log, Vector<std::int64_t>& node_lines) override {
    with_doubt([&] {
      const std::unique_ptr<TextReader> reader = start_pass(into);
      TextPlace place = reader->place();
      std::int64_t surplus_nodes = 0;
      for (NodeLines lines; reader->next_chunk(lines.chunk); place.line += lines.lines) {
        lines.inspect(format_, place, log, node_lines);
        into.push({lines.rows.view(), into.position()});
        surplus_nodes += lines.surplus_nodes;
      }
      require_node_count(into.position() + surplus_nodes, place);
      if (log.empty()) require_edge_count(into);
    });
  }

 private:
  struct alignas(64) Chunk {
    NodeLines lines;
    std::optional<Prescan> scan;
  };

  void with_doubt(FunctionRef<void()> action) const {
    try {
      action();
    } catch (Error& error) {
      if (error.fault() == Fault::kInput) error = Error(Fault::kInput, error.what() + doubt_);
      throw;
    }
  }

  void stream(Intake& into, Context& context) {
    const std::unique_ptr<TextReader> reader = start_pass(into);
    for (std::int64_t i = 1; i < format_.node_weights; ++i) extra_weights[i - 1].clear();
    if (node_sizes) node_sizes->clear();
    TextPlace place = reader->place();
    std::int64_t surplus_nodes = 0;
    // The batches are taken in order by one thread, which can't keep up with more readers.
    constexpr int kMostReaders = 8;
    const auto threads = static_cast<std::size_t>(std::min(context.threads.count(), kMostReaders));
    Vector<Chunk> slots(threads == 1 ? 1 : 3 * threads);
    RowCounter counter(slots.size());
    const auto parse = [&](std::size_t slot) {
      auto& [lines, scan] = slots[slot];
      lines.parsed = lines.parse_ahead(format_);
      const std::optional<NodeId> first = counter.count(slot, lines.rows.rows());
      scan.reset();
      if (first && lines.parsed && !format_.edge_weights && format_.node_weights == 0) {
        scan.emplace(lines.rows.view(), *first, format_.nets);
      }
    };
    context.threads.pipeline(
        slots.size(), [&](std::size_t slot) { return reader->next_chunk(slots[slot].lines.chunk); },
        parse,
        [&](std::size_t slot) {
          const NodeLines& lines = slots[slot].lines;
          push(slots[slot], place, into);
          place.line += lines.lines;
          surplus_nodes += lines.surplus_nodes;
        });
    require_node_count(into.position() + surplus_nodes, place);
    require_edge_count(into);
  }

  std::unique_ptr<TextReader> start_pass(const Intake& into) {
    format_.signed_weights = into.rules().signed_weights;
    return reader_ ? std::move(reader_) : reopen();
  }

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

  void push(Chunk& chunk, const TextPlace& place, Intake& into) {
    auto& [lines, scan] = chunk;
    const NodeId first = into.position();
    if (!lines.parsed || first + lines.lines > format_.nodes) {
      lines.parse_with_care(format_, place, first);
      scan.reset();
    }
    if (node_sizes) append(*node_sizes, lines.sizes.data(), lines.sizes.size());
    try {
      into.push({lines.rows.view(), first}, scan ? &*scan : nullptr);
    } catch (const Error&) {
      // The careful parser refuses the same thing, and knows its line.
      if (!into.broken()) lines.parse_with_care(format_, place, first);
      throw;
    }
    for (std::size_t i = 0; i < lines.extra_weights.size(); ++i) {
      extra_weights[i % (format_.node_weights - 1)].push_back(lines.extra_weights[i]);
    }
  }

  void require_node_count(std::int64_t nodes, const TextPlace& place) const {
    if (nodes == format_.nodes) return;
    place.refuse("the header declares {} nodes, but the file has {}{}", format_.nodes, nodes,
                 nodes < format_.nodes
                     ? "; it may be cut short (a node without edges needs an empty line)"
                     : "");
  }

  /// Writers disagree on whether a self-loop counts as an edge, half an edge or none.
  void require_edge_count(Intake& into) const {
    if (format_.nets || symmetrize_) return;
    const PassFacts facts = into.end_pass();
    const auto declared = 2 * static_cast<EdgeId>(format_.edges);
    if (facts.listing != Listing::kBothEnds) return;
    if (declared + 1 < facts.entries || declared > facts.entries + 2 * facts.dropped) {
      TextPlace{origin.path, header_line_}.refuse(
          "the header declares {} edges, but the file has {}", format_.edges, facts.entries / 2);
    }
  }

  std::unique_ptr<TextReader> reader_;  ///< Past the header, until the first pass takes it.
  NodeLineFormat format_;
  bool repeatable_;
  bool symmetrize_;
  std::string doubt_;
  std::int64_t header_line_ = 0;
};

}  // namespace

std::unique_ptr<Source> open_metis(InputFile file, const ReadSettings& settings,
                                   const std::string& doubt) {
  return std::make_unique<MetisSource>(std::move(file), settings, doubt);
}

}  // namespace sluice
