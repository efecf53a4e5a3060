#include "modules/imports.hpp"

#include "support/short_name.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <set>

namespace pxd::detail {
namespace {

const Code* findExported(const Image& exporter, const Extern& import) {
  const auto found = exporter.module().functions.find(std::string(import.importedName()));
  const Code* code = found != exporter.module().functions.end() ? &exporter.routines[found->second] : nullptr;
  return code != nullptr && code->routine->isExported ? code : nullptr;
}

/// Opcodes see a bool as an int, but not every int is a bool.
bool isBool(Type type) { return type.innermost() == Type::boolean; }

/// `fits(own, theirs)` compares two types.
template <class Fits> bool matches(const Extern& import, const Routine& function, Fits fits) {
  return fits(import.result, function.result) &&
         std::equal(import.parameters.begin(), import.parameters.end(), function.parameters.begin(),
                    function.parameters.end(), [&](const Parameter& own, const Parameter& theirs) {
                      return own.isReference == theirs.isReference && (!own.isReference || own.name == theirs.name) &&
                             fits(own.type, theirs.type);
                    });
}

/// Opcodes see an enum as an int, so for two types that lie alike, this finds an enum whose numbers differ, or a bool
/// that is none on the other side.
class EnumComparison {
public:
  EnumComparison(const TypeTable& own, const TypeTable& theirs) : own_(own), theirs_(theirs) {}

  bool agree(Type own, Type theirs) {
    for (std::vector<std::pair<Type, Type>> pending{{own, theirs}}; !pending.empty();) {
      if (isBool(pending.back().first) != isBool(pending.back().second)) return false;
      const TypeEntry* one = own_.entryOf(pending.back().first);
      const TypeEntry* other = theirs_.entryOf(pending.back().second);
      pending.pop_back();
      if (one == nullptr || other == nullptr || !seen_.emplace(one, other).second) continue;
      if (one->kind == TypeKind::enumeration && !hasSameNumbers(*one, *other)) return false;
      for (std::size_t i = 0; one->kind != TypeKind::enumeration && i < one->members.size(); ++i)
        pending.emplace_back(one->members[i].type, other->members[i].type);
    }
    return true;
  }

private:
  /// The exporter may have gained members.
  static bool hasSameNumbers(const TypeEntry& own, const TypeEntry& theirs) {
    std::set<std::pair<std::string_view, std::int32_t>> members;
    for (const TypeMember& member : theirs.members) members.emplace(member.name, member.value);
    return std::all_of(own.members.begin(), own.members.end(), [&](const TypeMember& each) {
      return members.contains({each.name, each.value});
    });
  }

  const TypeTable& own_;
  const TypeTable& theirs_;
  std::set<std::pair<const TypeEntry*, const TypeEntry*>> seen_;
};

/// Two parameters that have swapped their names would get each other's arguments.
bool hasMovedName(const Extern& import, const Routine& function) {
  std::set<std::string_view> names;
  for (const Parameter& parameter : function.parameters) names.insert(parameter.name);
  return !std::equal(import.parameters.begin(), import.parameters.end(), function.parameters.begin(),
                     [&](const Parameter& own, const Parameter& theirs) {
                       return own.name == theirs.name || own.name.empty() || !names.contains(own.name);
                     });
}

std::string explainChange(const Image& importer, const Extern& import, const Code& function) {
  const Routine& routine = *function.routine;
  const std::string own =
      withoutModules(toString({routine.name, import.parameters, import.result}, importer.module().types));
  const std::string theirs =
      withoutModules(toString({routine.name, routine.parameters, routine.result}, function.image->module().types));
  return fmt::format("'{}' calls '{}' of the module '{}', {}; compile it again against that version",
                     shortName(importer.moduleName), shortName(own), shortName(import.module),
                     own == theirs ? "whose ref parameters, structs or enums are others now"
                                   : fmt::format("which is '{}' now", shortName(theirs)));
}

std::vector<std::string> explainImports(const Image& importer, const ModuleFinder& find, std::string_view only) {
  std::vector<std::string> sentences;
  std::set<std::string_view> missing;
  std::map<const Image*, EnumComparison> enums;
  for (const Extern& import : importer.module().externs) {
    if (!import.isImport() || (!only.empty() && import.module != only)) continue;
    const Image* exporter = import.module != importer.moduleName ? find(import.module) : nullptr;
    if (exporter == nullptr) {
      if (missing.insert(import.module).second)
        sentences.push_back(
            fmt::format("it imports the module '{}', which is not loaded; load that first", shortName(import.module)));
      continue;
    }
    if (import.importedName().empty()) continue; // It asks only that the module be there.
    const Code* function = findExported(*exporter, import);
    EnumComparison& comparison =
        enums.try_emplace(exporter, importer.module().types, exporter->module().types).first->second;
    const auto fits = [&](Type own, Type theirs) {
      return importer.types.isSame(own, exporter->types, theirs) && comparison.agree(own, theirs);
    };
    if (function == nullptr) {
      sentences.push_back(fmt::format("'{}' calls '{}', but the module '{}' exports no such function",
                                      shortName(importer.moduleName), shortName(import.importedName()),
                                      shortName(import.module)));
    } else if (!matches(import, *function->routine, fits) || hasMovedName(import, *function->routine)) {
      sentences.push_back(explainChange(importer, import, *function));
    }
  }
  return sentences;
}

} // namespace

Result<> checkImports(const Image& importer, const ModuleFinder& find, std::string_view only) {
  if (importer.imports.empty()) return {};
  Error error{{}, importer.module().origin};
  for (const std::string& sentence : explainImports(importer, find, only))
    error.message += (error.message.empty() ? "" : "\n") + fileError(importer.module().origin, sentence).message;
  return error.message.empty() ? Result<>() : error;
}

Result<> checkNoCycle(const Image& importer, const ModuleFinder& find) {
  std::map<const Image*, const Image*> reachedFrom;
  for (std::vector<const Image*> pending{&importer}; !pending.empty() && !reachedFrom.contains(&importer);) {
    const Image* image = pending.back();
    pending.pop_back();
    for (const Extern& import : image->module().externs) {
      const Image* exporter = import.isImport() ? find(import.module) : nullptr;
      if (exporter != nullptr && reachedFrom.emplace(exporter, image).second) pending.push_back(exporter);
    }
  }
  if (!reachedFrom.contains(&importer)) return {};
  std::string chain;
  for (const Image* image = reachedFrom[&importer]; image != &importer; image = reachedFrom[image])
    chain.insert(0, fmt::format("'{}', which imports ", shortName(image->moduleName)));
  return fileError(
      importer.module().origin,
      fmt::format("'{0}' would import {1}'{0}'; modules cannot import each other, so let one fire an event",
                  shortName(importer.moduleName), chain));
}

const Code* findFitting(const LoadedModule& exporter, const Image& importer, const Extern& import) {
  const auto findIn = [&](const Image& version) -> const Code* {
    const Code* function = findExported(version, import);
    const auto fits = [&](Type own, Type theirs) {
      return isBool(own) == isBool(theirs) &&
             (importer.types.isSame(own, version.types, theirs) ||
              (importer.retired && isAlike(importer.module().types, own, version.module().types, theirs)));
    };
    return function != nullptr && matches(import, *function->routine, fits) && !hasMovedName(import, *function->routine)
               ? function
               : nullptr;
  };
  const Code* function = findIn(*exporter.image);
  for (auto old = exporter.retired.rbegin(); old != exporter.retired.rend() && importer.retired; ++old) {
    if (function == nullptr) function = findIn(**old);
  }
  return function;
}

Result<const Code*> findImport(const Library& library, const Image& importer, std::uint32_t import) {
  FoundImport& found = importer.imports[import];
  if (found.code != nullptr && found.revision == library.revision()) return found.code;
  const Extern& wanted = importer.module().externs[import];
  const LoadedModule* module = wanted.module != importer.moduleName ? library.findModule(wanted.module) : nullptr;
  if (const Code* function = module != nullptr ? findFitting(*module, importer, wanted) : nullptr) {
    found = {function, library.revision()};
    return function;
  }
  const Code* newest = module != nullptr ? findExported(*module->image, wanted) : nullptr;
  if (newest == nullptr)
    return plainError(fmt::format("no module that is loaded exports '{}'", shortName(wanted.name)));
  if (!importer.retired) return plainError(explainChange(importer, wanted, *newest));
  return plainError(fmt::format("old code of '{}' calls '{}', and no version of that which is loaded fits the call",
                                shortName(importer.moduleName), shortName(wanted.name)));
}

std::vector<std::string> usersOf(const Library& library, std::string_view module) {
  std::vector<std::string> users;
  for (const LoadedModule& other : library.modules()) {
    bool uses = false;
    other.forEachVersion([&](const Image& image) {
      const std::vector<Extern>& externs = image.module().externs;
      uses = uses || (!image.imports.empty() && std::any_of(externs.begin(), externs.end(),
                                                            [&](const Extern& each) { return each.module == module; }));
    });
    if (uses && other.name != module) users.push_back(other.name);
  }
  return users;
}

} // namespace pxd::detail
