#include "solve/open_file.hpp"

#include "io/hmetis.hpp"
#include "io/metis.hpp"

namespace sluice {

std::unique_ptr<Source> open_file(const std::string& path, const Options& options) {
  std::string_view format = options.choice("format");
  if (format == "auto" && path.ends_with(".hgr")) format = "hmetis";
  if (format == "auto" && path.ends_with(".netl")) format = "netl";
  if (format == "hmetis") return open_hmetis(path);
  return open_metis(path, format == "netl", options.flag("symmetrize"));
}

}  // namespace sluice
