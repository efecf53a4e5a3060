#pragma once

// JSON has no vectors, structs or maps of its own. So an argument in an events file is read as the type that the
// event's listener takes, if that is one of those or an entity. Any other argument has the type that it shows.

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

  /// `receiver` is the name of an event, or of a program that is started.
  pxd::Value read(const nlohmann::json& json, bool starts, const std::string& receiver, std::size_t index);
  /// From its number or its name.
  pxd::Entity readEntity(const nlohmann::json& json);

private:
  struct Wanted {
    const pxd::TypeTable* types;
    pxd::Type type;
    bool isAgreed = true; ///< All receivers want that kind.
  };

  void want(bool starts, std::string_view receiver, std::size_t index, Wanted wanted);

  std::map<std::tuple<bool, std::string, std::size_t>, Wanted> wanted_;
  std::map<std::string, std::uint64_t> entities_;
};

} // namespace cli
