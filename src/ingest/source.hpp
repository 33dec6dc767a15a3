#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "containers/vector.hpp"
#include "core/context.hpp"
#include "graph/hypergraph.hpp"
#include "graph/origin.hpp"
#include "ingest/fixed_point.hpp"
#include "ingest/intake.hpp"

namespace sluice {

/// A producer that the library reads from: arrays, a file or a callback.
class Source {
 public:
  virtual ~Source() = default;

  [[nodiscard]] virtual Shape shape() const = 0;
  /// Pushes every node once. It doesn't end the pass.
  virtual void read(Intake& into, Context& context) = 0;
  /// False for a pipe.
  [[nodiscard]] virtual bool repeatable() const { return true; }
  /// True for a callback, whose caller numbers nodes by the option `base`, and may list each edge
  /// at its later end only.
  [[nodiscard]] virtual bool online() const { return false; }

  /// The whole graph as unchecked rows, if it is in memory, to be used in place.
  struct Resident {
    Adjacency rows;
    std::shared_ptr<const void> owner;
  };
  [[nodiscard]] virtual std::optional<Resident> resident(const Intake& /*for_errors*/) {
    return std::nullopt;
  }
  [[nodiscard]] virtual const Hypergraph* resident_hypergraph() const { return nullptr; }

  /// The source to read for signed clustering, if it isn't this one: with a matrix's values or
  /// real weights, which arrive in its weight_unit.
  [[nodiscard]] virtual std::unique_ptr<Source> with_values(Context& /*context*/) {
    return nullptr;
  }

  Origin origin;
  /// What the edge weights stand for. Only signed clustering takes a unit other than 1.
  WeightUnit weight_unit;
  /// Balance constraints beyond the node weights, each with a weight for every node. A file's are
  /// there from the start, and hold their values once it has been read.
  Vector<Buffer<Weight>> extra_weights;
  /// While this has a value, reading a METIS file with node sizes fills it.
  std::optional<Buffer<Weight>> node_sizes;
};

/// While it lives, a source that is read keeps its node sizes, if they are `wanted`.
class NodeSizesKept {
 public:
  explicit NodeSizesKept(Source& source, bool wanted = true) : source_(source) {
    if (wanted) source.node_sizes.emplace();
  }
  ~NodeSizesKept() { source_.node_sizes.reset(); }
  NodeSizesKept(const NodeSizesKept&) = delete;
  NodeSizesKept& operator=(const NodeSizesKept&) = delete;

  /// Those of the nodes that have been read; empty if there are none.
  [[nodiscard]] std::span<const Weight> all() const {
    return source_.node_sizes ? std::span<const Weight>(*source_.node_sizes)
                              : std::span<const Weight>();
  }

 private:
  Source& source_;
};

/// The rules under which `source` is read, for a caller who counts from `base`.
IntakeRules rules_for(const Source& source, int base);

/// Refuses a source whose edge weights are real numbers.
void require_whole_weights(const Source& source);

/// Reads one whole pass. A file's errors begin with its path.
PassFacts read_pass(Source& source, Intake& intake, Context& context);

/// Runs `action`, and puts the source's path, if any, before the message of an input error.
void naming_origin(const Source& source, FunctionRef<void()> action);

}  // namespace sluice
