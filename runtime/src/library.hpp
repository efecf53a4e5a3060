#pragma once

#include "code/image.hpp"
#include "name_map.hpp"
#include "reload/move_plan.hpp"

#include <map>

namespace pxd::detail {

struct LoadedModule {
  std::string name;
  std::shared_ptr<Image> image;
  std::vector<std::shared_ptr<Image>> retired = {}; ///< Earlier versions in which some instance still stands.

  /// Oldest first.
  template <class Visit> void forEachVersion(Visit visit) const {
    for (const std::shared_ptr<Image>& version : retired) visit(*version);
    visit(*image);
  }
  bool operator==(const LoadedModule&) const = default;
};

/// A name that instances and handles refer to. It keeps its index for the manager's life, loaded or not.
struct Program {
  std::string module;
  std::string name;
};

/// The loaded modules, and the tables that find things in them.
class Library {
public:
  const std::vector<LoadedModule>& modules() const { return modules_; }
  const LoadedModule* findModule(std::string_view name) const;
  void add(LoadedModule module);
  /// Replaces all modules at once.
  void assign(std::vector<LoadedModule> modules);

  /// Null for any index that no loaded module has.
  const Code* codeOf(std::uint32_t program) const { return program < codes_.size() ? codes_[program] : nullptr; }
  const Program& program(std::uint32_t index) const { return programs_[index]; }
  /// The index for this name, which is made if there is none.
  std::uint32_t programIndex(std::string_view module, std::string_view name);
  /// The code that a `spawn` in `image` starts: the newest, unless a reload has changed its parameters.
  const Code& spawnTarget(const Image& image, std::uint32_t program) const;

  /// These take a plain name or `module:name`.
  Result<std::uint32_t> findProgram(std::string_view name) const;
  Result<const Code*> findFunction(std::string_view name) const;
  Result<GlobalSlot*> findGlobal(std::string_view name) const;

  /// The programs that a trigger reaches, in the order of loading and then of the file.
  std::span<const std::uint32_t> triggered(Trigger trigger, std::string_view subject) const;

  /// The routine and offset at which a segment begins.
  std::pair<const Code*, std::uint32_t> placeOf(const Op* segment) const {
    if (segment != lastSegment_) lookUp(segment);
    return lastPlace_;
  }
  MovePlanner& planner() { return planner_; }
  /// Lets `placeOf` find the image for as long as it lives, loaded or not.
  void remember(const std::shared_ptr<Image>& image);

private:
  /// Something of a module that has a name.
  struct Named {
    std::uint32_t module;
    std::uint32_t index;
  };
  using Names = NameMap<std::vector<Named>>;

  void index(std::uint32_t module);
  void lookUp(const Op* segment) const;
  Result<Named> resolve(const Names& names, std::string_view name, std::string_view kind) const;

  std::vector<LoadedModule> modules_;
  std::deque<Program> programs_;
  std::vector<const Code*> codes_; ///< By program.
  std::map<std::pair<std::string, std::string>, std::uint32_t> programIndexes_;
  Names programNames_;
  Names globalNames_;
  std::array<NameMap<std::vector<std::uint32_t>>, 6> triggers_;
  std::map<const Op*, std::weak_ptr<const Image>> images_;
  /// Neighbours in the store mostly stand at the same place.
  mutable const Op* lastSegment_ = nullptr;
  mutable std::pair<const Code*, std::uint32_t> lastPlace_;
  MovePlanner planner_;
};

/// Whether a call that was verified against one routine is also right for the other.
bool sameSignature(const Routine& one, const Routine& other);

} // namespace pxd::detail
