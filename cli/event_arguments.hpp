#pragma once

// JSON has no vectors, structs or maps of its own. So an argument in an events file is read as the type that the
// event's listener takes, if that is one of those or an entity. Any other argument has the type that it shows.

#include <pxd/detail/text.hpp>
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
  /// From its number or its name. It `isGiven` where a script gets it, as an owner or an argument.
  pxd::Entity readEntity(const nlohmann::json& json, bool isGiven);
  /// A warning for each name that is used and never given, which is most likely a slip.
  std::vector<pxd::Diagnostic> findStrangers(const pxd::detail::SourceText& source) const;

private:
  struct Wanted {
    const pxd::TypeTable* types;
    pxd::Type type;
    bool isAgreed = true; ///< All receivers want that kind.
  };

  struct Named {
    std::uint64_t id;
    bool isGiven = false;
  };

  void want(bool starts, std::string_view receiver, std::size_t index, Wanted wanted);

  std::map<std::tuple<bool, std::string, std::size_t>, Wanted> wanted_;
  std::map<std::string, Named> entities_;
};

} // namespace cli
