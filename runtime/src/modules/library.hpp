#pragma once

// The library is the list of loaded modules, with tables that find a program, a function or a global by its name, and
// the programs of a trigger. The list is the truth, and the tables are made from it. So a reload or a rewind only has
// to hand over another list.

#include "code/stacks.hpp"
#include "modules/name_table.hpp"
#include "schedule/instance_store.hpp"
#include "schedule/program_table.hpp"
#include "support/name_map.hpp"

namespace pxd::detail {

struct LoadedModule {
  std::string name;
  std::shared_ptr<Image> image;
  std::vector<std::shared_ptr<Image>> retired = {}; ///< Earlier versions that an instance or a function value needs.

  /// Oldest first.
  template <class Visit> void forEachVersion(Visit visit) const {
    for (const std::shared_ptr<Image>& version : retired) visit(*version);
    visit(*image);
  }
  void setClosing(bool isClosing) const {
    for (const std::shared_ptr<Image>& version : retired) version->isClosing = isClosing;
    image->isClosing = isClosing;
  }
  bool has(const Image& version) const {
    return image.get() == &version ||
           std::any_of(retired.begin(), retired.end(), [&](const auto& each) { return each.get() == &version; });
  }
  bool operator==(const LoadedModule&) const = default;
};

class Library {
public:
  explicit Library(ProgramTable& programs) : programs_(programs) {}

  ProgramTable& programs() const { return programs_; }
  const std::vector<LoadedModule>& modules() const { return modules_; }
  const LoadedModule* findModule(std::string_view name) const;
  void add(LoadedModule module);
  /// Replaces all modules at once.
  void assign(std::vector<LoadedModule> modules);

  /// Null for any index that no loaded module has.
  const Code* codeOf(std::uint32_t program) const { return program < codes_.size() ? codes_[program] : nullptr; }

  /// These take a plain name or `module:name`.
  Result<std::uint32_t> findProgram(std::string_view name) const;
  Result<const Code*> findFunction(std::string_view name) const;
  /// The global's module, and its index there.
  Result<std::pair<const Image*, std::uint32_t>> findGlobal(std::string_view name) const;

  /// The programs that a trigger reaches, in the order of loading and then of the file.
  std::span<const std::uint32_t> triggered(Trigger trigger, std::string_view subject) const;

  /// Whether any module has one.
  bool hasImports() const { return hasImports_; }
  bool hasBudgets() const { return hasBudgets_; }

  /// Counts the changes of the loaded code, for those who remember things about it.
  std::uint64_t revision() const { return revision_; }

  /// Call when an instance has left retired code, or ended in it.
  void noteCodeLeft() { mayHaveUnusedCode_ = true; }
  /// Ask once after each frame.
  bool isTimeToDropCode() { return framesToNextSearch_ > 0 ? --framesToNextSearch_ == 0 : mayHaveUnusedCode_; }
  /// Between frames: forgets the retired versions of modules in which no instance stands, and to which no function
  /// value points.
  void dropUnusedCode(const InstanceStore& store, const Stacks& stacks);

private:
  void index(std::uint32_t module);
  Result<NameTable::Entry> resolve(const NameTable& names, std::string_view name, std::string_view kind) const;

  ProgramTable& programs_;
  std::vector<LoadedModule> modules_;
  std::vector<const Code*> codes_; ///< By program.
  NameMap<std::uint32_t> moduleNames_;
  NameTable programNames_;
  NameTable globalNames_;
  std::array<NameMap<std::vector<std::uint32_t>>, 6> triggers_;
  std::uint64_t revision_ = 0;
  bool hasImports_ = false;
  bool hasBudgets_ = false;
  bool mayHaveUnusedCode_ = false;
  std::uint32_t framesToNextSearch_ = 0;
};

} // namespace pxd::detail
