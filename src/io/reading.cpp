#include "io/reading.hpp"

#include "io/edge_list.hpp"
#include "io/hmetis.hpp"
#include "io/matrix_market.hpp"
#include "io/mesh_file.hpp"
#include "io/metis.hpp"
#include "io/parhip.hpp"
#include "io/recognition.hpp"
#include "io/scotch.hpp"

namespace sluice {
namespace {

/// These formats don't list one node after another, so they are read when they are opened.
std::unique_ptr<Source> read_whole(InputFile file, const ReadSettings& settings, FaultLog& log) {
  if (settings.format == Format::kEdges) return read_edge_list(std::move(file), settings, log);
  TextReader reader(std::move(file));
  if (settings.format == Format::kMatrix) return read_matrix_market(reader, settings, log);
  if (settings.format == Format::kScotch) return read_scotch(reader, settings, log);
  if (settings.format == Format::kMesh) return read_mesh(reader, settings, log);
  return read_hmetis(reader, settings, log);
}

}  // namespace

std::unique_ptr<Source> read_file(const std::string& path, const ReadSettings& settings) {
  InputFile file(path);
  ReadSettings own = settings;
  Recognition recognition{settings.format};
  if (own.format == Format::kAuto) recognition = recognize(file);
  own.format = recognition.format;
  if (own.format == Format::kParhip) return open_parhip(std::move(file));
  if (own.format == Format::kMetis || own.format == Format::kNetList) {
    return open_metis(std::move(file), own, recognition.doubt);
  }
  FaultLog log;
  std::unique_ptr<Source> source;
  try {
    source = read_whole(std::move(file), own, log);
  } catch (const Error& error) {
    if (error.fault() != Fault::kInput) throw;
    if (log.empty()) throw Error(Fault::kInput, error.what() + recognition.doubt);
    log.run([&] { throw; });
  }
  if (!log.empty()) return std::make_unique<FaultyFile>(path, std::move(log));
  source->origin.path = path;
  return source;
}

}  // namespace sluice
