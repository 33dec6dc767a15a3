#include "streaming/live/partitioner.hpp"

#include "streaming/live/stream.hpp"

namespace sluice::live {
namespace {

class LivePartitioner final : public Partitioner {
 public:
  LivePartitioner(const StreamTask& task, Terms terms, Resources resources)
      : stream_(std::move(terms), std::move(resources), task.assignment, task.context) {}

  void consume(const NodeBatch& batch) override { stream_.push(batch); }

  Vector<Weight> end_pass(const PassFacts& /*facts*/, Result& result) override {
    stream_.flush();
    stream_.report(result);
    return stream_.layout().loads;
  }

  void begin_next_pass(const PassFacts& /*facts*/) override {
    fail(Fault::kState, "live makes no further pass");
  }

 private:
  Stream stream_;
};

}  // namespace

std::unique_ptr<Partitioner> make_partitioner(const StreamTask& task, Terms terms,
                                              Resources resources) {
  return std::make_unique<LivePartitioner>(task, std::move(terms), std::move(resources));
}

}  // namespace sluice::live
