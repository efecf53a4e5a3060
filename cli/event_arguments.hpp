#pragma once

// JSON has no vectors, structs or maps of its own. So an argument in an events file is read as the type that the
// event's listener takes, if that is one of those. Any other argument has the type that it shows.

#include <pxd/value.hpp>
#include <pxd/verifier.hpp>

#include <nlohmann/json_fwd.hpp>

#include <map>

namespace cli {

/// Thrown for a mistake in an events file.
struct BadEvent {
  std::string cause;
};

class ArgumentReader {
public:
  /// The modules must outlive this.
  explicit ArgumentReader(const std::vector<pxd::VerifiedModule>& modules);

  pxd::Value read(const nlohmann::json& json, const std::string& event, std::size_t index) const;

private:
  /// By event and argument.
  std::map<std::pair<std::string, std::size_t>, std::pair<const pxd::TypeTable*, pxd::Type>> wanted_;
};

} // namespace cli
