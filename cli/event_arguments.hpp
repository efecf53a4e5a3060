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
  /// How an entry names an entity. With the last two, a script gets it.
  enum class Role : std::uint8_t { addressed, passed, started };
  /// From its number or its name.
  pxd::Entity readEntity(const nlohmann::json& json, Role role);
  /// A warning for each name that is most likely a slip: no script gets it, or it is only passed and is close to
  /// another.
  std::vector<pxd::Diagnostic> findStrangers(const pxd::detail::SourceText& source) const;

private:
  struct Wanted {
    const pxd::TypeTable* types;
    pxd::Type type;
    bool isAgreed = true; ///< All receivers want that kind.
  };

  struct Named {
    std::uint64_t id;
    Role role = Role::addressed; ///< The highest that it has.
    std::size_t uses = 0;

    /// Of two close names, the one with more of this is taken for the right one.
    auto standing() const { return std::tuple(role, uses, UINT64_MAX - id); }
  };

  std::string explainStranger(const std::string& name, const Named& named) const;
  void want(bool starts, std::string_view receiver, std::size_t index, Wanted wanted);

  std::map<std::tuple<bool, std::string, std::size_t>, Wanted> wanted_;
  std::map<std::string, Named> entities_;
};

} // namespace cli
