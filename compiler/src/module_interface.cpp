#include "module_interface.hpp"

#include <fmt/core.h>

#include <map>

namespace pxd::syntax {
namespace {

bool isType(const Symbol& symbol) { return symbol.kind == Symbol::enumeration || symbol.kind == Symbol::structure; }
std::string_view plainNameOf(std::string_view name) { return name.substr(name.rfind('.') + 1); }

class Interface {
public:
  explicit Interface(Analysis& own) : own_(own) {
    for (Symbol* declaration : own.declarations) {
      if (isType(*declaration)) types_.emplace(originOf(own, *declaration), declaration);
    }
  }

  void add(const UsedModule& module) {
    module_ = &module;
    for (const Symbol* declaration : theirs().declarations) {
      if (!declaration->isExported) continue;
      if (isType(*declaration)) {
        adoptType(*declaration);
        continue;
      }
      Symbol& copy = declare(*declaration);
      if (declaration->kind == Symbol::event) copy.name.id = idOf(theirs().names[declaration->name.id]);
      if (declaration->kind == Symbol::function) copy.kind = Symbol::host;
      fill(copy, *declaration);
    }
    while (!unfilled_.empty()) {
      const auto [copy, original] = unfilled_.back();
      unfilled_.pop_back();
      copyMembers(*copy, *original);
    }
  }

  void finish() { own_.declarations.insert(own_.declarations.begin(), added_.begin(), added_.end()); }

private:
  /// A type is the same wherever it is met, if it comes from the same declaration in the same file.
  using Origin = std::pair<std::string_view, std::string_view>;
  static Origin originOf(const Analysis& analysis, const Symbol& type) {
    return {type.file->identity, plainNameOf(analysis.names[type.name.id])};
  }

  const Analysis& theirs() const { return *module_->analysis; }
  NameId idOf(std::string_view text) {
    const NameId known = own_.names.find(text);
    return known != 0 ? known : own_.names.intern(*own_.keep(std::string(text)));
  }
  NameId qualify(const Symbol& symbol) {
    const std::string_view name = theirs().names[symbol.name.id];
    return symbol.module != nullptr ? idOf(name) : idOf(fmt::format("{}.{}", module_->name, name));
  }

  Symbol& copyOf(const Symbol& original, NameId name) {
    auto& copy = own_.make<Symbol>();
    copy.kind = original.kind;
    copy.isConstant = original.isConstant;
    copy.isLatent = original.isLatent;
    copy.isReference = original.isReference;
    copy.name = {name, original.name.range};
    copy.range = original.range;
    copy.file = original.file;
    copy.module = &module_->name;
    return copy;
  }

  Symbol& declare(const Symbol& original) { return *added_.emplace_back(&copyOf(original, qualify(original))); }

  const Symbol& adoptType(const Symbol& type) {
    Symbol*& known = types_[originOf(theirs(), type)];
    if (known == nullptr) {
      unfilled_.emplace_back(known = &declare(type), &type);
    } else if (const NameId name = qualify(type); name != known->name.id && aliased_.insert(name).second) {
      own_.typeAliases.emplace_back(name, known);
    }
    return *known;
  }

  TypeName write(Type type, Range range) {
    const Type inner = type.innermost();
    TypeName written;
    written.base.range = range;
    written.depth = type.depth();
    if (inner.kind() == TypeKind::map) {
      written.base.id = syntax::idOf(Word::mapWord);
      written.arguments.first = &(own_.make<TypeName>() = write(theirs().types.keyOf(inner), range));
      written.arguments.first->next = &(own_.make<TypeName>() = write(theirs().types.valueOf(inner), range));
    } else if (theirs().types.entryOf(inner) != nullptr) {
      written.base.id = adoptType(*theirs().declaredTypes[inner.entry()]).name.id;
    } else {
      written.base.id = idOf(theirs().types.toString(inner));
    }
    return written;
  }

  Expression& makeValue(Symbol& copy, Expression::Kind kind, Range range) {
    copy.value = &own_.make<Expression>();
    copy.value->kind = kind;
    copy.value->range = range;
    return *copy.value;
  }

  void fill(Symbol& copy, const Symbol& original) {
    if (original.kind == Symbol::member) {
      makeValue(copy, Expression::integer, original.range).intValue = original.number;
      return;
    }
    copy.written = write(original.type.type, original.name.range);
    if (original.kind == Symbol::event)
      makeValue(copy, Expression::string, original.name.range).stringValue = original.value->stringValue;
    if (original.literal != nullptr)
      makeValue(copy, Expression::known, original.value->range).literal = original.literal;
    copyMembers(copy, original);
  }

  void copyMembers(Symbol& copy, const Symbol& original) {
    Symbol** tail = &copy.members.first;
    for (const Symbol& member : original.members) {
      Symbol& added = copyOf(member, idOf(theirs().names[member.name.id]));
      *std::exchange(tail, &added.next) = &added;
      fill(added, member);
    }
  }

  Analysis& own_;
  const UsedModule* module_ = nullptr;
  std::map<Origin, Symbol*> types_;
  std::unordered_set<NameId> aliased_;
  std::vector<Symbol*> added_;
  std::vector<std::pair<Symbol*, const Symbol*>> unfilled_; ///< Types may hold each other, to any depth.
};

} // namespace

void declareModules(Analysis& importer) {
  if (importer.modules.empty()) return;
  Interface declared(importer);
  for (const UsedModule& module : importer.modules) declared.add(module);
  declared.finish();
}

} // namespace pxd::syntax
