#include "formats/formats.hpp"

#include <pxd/detail/bit_cast.hpp>
#include <pxd/detail/envelope.hpp>
#include <pxd/detail/fingerprint.hpp>

#include <algorithm>

namespace pxd::detail {
namespace {

// Each `transfer` lists a record's fields once, in file order, and runs with a Loader or a Storer.

enum Section : std::uint8_t { typesSection = 1, localConstantsSection };

struct Loader {
  BodyReader& in;
  std::uint32_t version = in.version;

  void field(std::string& text, const char* what) { text = in.text(what); }
  void field(std::uint32_t& number, const char* what) { number = in.number32(what); }
  void field(bool& flag, const char* what) { flag = in.number(what, 1) != 0; }
  void field(Type& type, const char* what) {
    type = Type::fromId(in.version == 1 ? in.fixed<std::uint8_t>(what) : in.number32(what));
  }
  void field(TypeKind& kind, const char* what) { kind = static_cast<TypeKind>(in.number(what, kindCount - 1)); }
  void field(std::int32_t& number, const char* what) {
    number = static_cast<std::int32_t>(in.fixed<std::uint32_t>(what));
  }
  void field(Trigger& trigger, const char* what) {
    trigger = static_cast<Trigger>(in.number(what, static_cast<std::uint64_t>(Trigger::event)));
  }
  void field(Constant& constant, const char* what) {
    switch (in.number(what, 2)) {
    case 0: constant = static_cast<std::int32_t>(in.fixed<std::uint32_t>(what)); break;
    case 1: constant = std::string(in.text(what)); break;
    default: constant = bitCast<double>(in.fixed<std::uint64_t>(what)); break;
    }
  }
  void field(std::optional<Constant>& constant, const char* what) {
    if (in.number(what, 1) != 0) field(constant.emplace(), what);
  }
  void field(Literal& literal, const char* what, std::uint32_t depth = 0) {
    if (depth > maxTypeNesting) in.fail("a first value is nested too deeply");
    field(literal.value, what);
    // Nothing is set aside here, since each level could claim all the bytes that are left.
    for (std::size_t left = in.count(what); left > 0; --left) field(literal.parts.emplace_back(), what, depth + 1);
  }
  void field(std::optional<Literal>& literal, const char* what) {
    if (in.number(what, 1) != 0) field(literal.emplace(), what);
  }
  template <class Item, class Transfer> void list(std::vector<Item>& items, const char* what, Transfer transfer) {
    const std::size_t count = in.count(what);
    // The count is a stranger's word, so only so much is set aside on it.
    items.reserve(std::min(count, (std::size_t{16} << 20) / sizeof(Item)));
    for (std::size_t left = count; left > 0; --left) transfer(items.emplace_back());
  }
};

struct Storer {
  ByteWriter& out;
  std::uint32_t version = moduleEnvelope.version;

  void field(const std::string& text, const char* /*what*/) { out.text(text); }
  void field(std::uint32_t number, const char* /*what*/) { out.number(number); }
  void field(bool flag, const char* /*what*/) { out.number(flag ? 1 : 0); }
  void field(Type type, const char* /*what*/) {
    version == 1 ? out.fixed<std::uint8_t>(type.code()) : out.number(type.id());
  }
  void field(TypeKind kind, const char* /*what*/) { out.number(static_cast<std::uint64_t>(kind)); }
  void field(std::int32_t number, const char* /*what*/) {
    out.fixed<std::uint32_t>(static_cast<std::uint32_t>(number));
  }
  void field(Trigger trigger, const char* /*what*/) { out.number(static_cast<std::uint64_t>(trigger)); }
  void field(const Constant& constant, const char* /*what*/) {
    out.number(constant.index());
    switch (constant.index()) {
    case 0: out.fixed<std::uint32_t>(static_cast<std::uint32_t>(std::get<0>(constant))); break;
    case 1: out.text(std::get<1>(constant)); break;
    default: out.fixed<std::uint64_t>(bitCast<std::uint64_t>(std::get<2>(constant))); break;
    }
  }
  template <class Content> void field(const std::optional<Content>& optional, const char* what) {
    field(optional.has_value(), what);
    if (optional) field(*optional, what);
  }
  void field(const Literal& literal, const char* what) {
    field(literal.value, what);
    list(literal.parts, what, [&](const Literal& part) { field(part, what); });
  }
  template <class Item, class Transfer>
  void list(const std::vector<Item>& items, const char* /*what*/, Transfer transfer) {
    out.number(items.size());
    for (const Item& item : items) transfer(item);
  }
};

void transferSignature(auto& file, auto& callable) {
  file.field(callable.name, "a name");
  file.list(callable.parameters, "the parameters", [&](auto& parameter) {
    file.field(parameter.type, "a parameter");
    file.field(parameter.name, "a parameter");
    if (file.version < 2) return;
    file.field(parameter.isReference, "a parameter");
    file.field(parameter.fallback, "a parameter's default");
  });
  file.field(callable.result, "a result type");
}

void transferRoutine(auto& file, auto& routine) {
  if constexpr (requires { file.in; }) routine.headerPosition = file.in.position();
  transferSignature(file, routine);
  file.field(routine.isProgram, "a routine's kind");
  if (file.version >= 2) {
    file.field(routine.isExported, "a routine's kind");
    file.field(routine.budget, "a program's budget");
  }
  file.field(routine.trigger, "a trigger");
  file.field(routine.subject, "a trigger's subject");
  for (auto* number : {&routine.localLimit, &routine.stackLimit, &routine.start, &routine.end}) {
    file.field(*number, "a routine's header");
  }
  file.list(routine.locals, "the variable names", [&](auto& local) {
    file.field(local.name, "a variable's name");
    file.field(local.type, "a variable's type");
    for (auto* number : {&local.slot, &local.start, &local.end}) file.field(*number, "a variable's range");
  });
}

void transferTables(auto& file, auto& module) {
  file.list(module.constants, "the constants", [&](auto& constant) { file.field(constant, "a constant"); });
  file.list(module.externs, "the externs", [&](auto& declaration) {
    transferSignature(file, declaration);
    file.field(declaration.latent, "an extern's kind");
    if (file.version >= 2) file.field(declaration.module, "an import's module");
  });
  file.list(module.globals, "the globals", [&](auto& global) {
    file.field(global.name, "a global");
    file.field(global.type, "a global");
    file.field(global.value, "a global");
    file.field(global.initializer, "a global");
    file.field(global.constant, "a global");
  });
  file.list(module.routines, "the routines", [&](auto& routine) { transferRoutine(file, routine); });
  file.list(module.sources, "the sources", [&](auto& source) { file.field(source, "a source's name"); });
  file.list(module.lines, "the line table", [&](auto& entry) {
    for (auto* number : {&entry.offset, &entry.file, &entry.line}) file.field(*number, "a line");
  });
}

void transferTypes(auto& file, auto& types) {
  file.list(types.entries, "the types", [&](auto& entry) {
    file.field(entry.kind, "a type's kind");
    file.field(entry.name, "a type's name");
    file.list(entry.members, "a type's members", [&](auto& member) {
      file.field(member.name, "a member's name");
      if (entry.kind == TypeKind::enumeration) return file.field(member.value, "a member's value");
      file.field(member.type, "a member's type");
      if (entry.kind == TypeKind::structure) file.field(member.first, "a field's first value");
    });
  });
}

/// Each local constant is two numbers: its routine, and its index among that routine's variable names.
void readLocalConstants(ByteReader& in, Module& module) {
  for (std::size_t left = in.count("the local constants"); left > 0; --left) {
    const std::uint32_t routine = in.number32("a local constant");
    const std::uint32_t local = in.number32("a local constant");
    if (routine >= module.routines.size() || local >= module.routines[routine].locals.size())
      in.fail("a local constant is no variable of the module; the file is damaged");
    module.routines[routine].locals[local].constant = true;
  }
}

void writeLocalConstants(ByteWriter& out, const Module& module) {
  ByteWriter pairs;
  std::size_t count = 0;
  for (std::size_t routine = 0; routine < module.routines.size(); ++routine) {
    const std::vector<LocalName>& locals = module.routines[routine].locals;
    for (std::size_t local = 0; local < locals.size(); ++local) {
      if (!locals[local].constant) continue;
      pairs.number(routine);
      pairs.number(local);
      ++count;
    }
  }
  if (count == 0) return;
  ByteWriter section;
  section.number(count);
  section.bytes(pairs.take());
  out.number(localConstantsSection);
  out.text(section.take());
}

std::string writeVersion(const Module& module, std::uint32_t version) {
  ByteWriter out;
  Storer storer{out, version};
  transferTables(storer, module);
  out.text(codeBytes(module));
  if (version >= 2 && !module.types.entries.empty()) {
    ByteWriter section;
    Storer types{section};
    transferTypes(types, module.types);
    out.number(typesSection);
    out.text(section.take());
  }
  if (version >= 2) writeLocalConstants(out, module);
  return moduleEnvelope.inVersion(version).seal(out.take());
}

/// Whether version 1 could hold all that decides what the module does.
bool fitsVersion1(const Module& module) {
  const auto isOld = [](Type type) { return type.innermost().kind() <= TypeKind::enumeration; };
  const auto hasOldSignature = [&](const auto& callable) {
    return isOld(callable.result) &&
           std::all_of(callable.parameters.begin(), callable.parameters.end(),
                       [&](const Parameter& each) { return isOld(each.type) && !each.isReference && !each.fallback; });
  };
  const auto isOldRoutine = [&](const Routine& each) {
    return hasOldSignature(each) && !each.isExported && each.budget == 0;
  };
  const auto isOldExtern = [&](const Extern& each) { return hasOldSignature(each) && !each.isImport(); };
  return std::all_of(module.types.entries.begin(), module.types.entries.end(),
                     [](const TypeEntry& entry) { return entry.kind == TypeKind::enumeration; }) &&
         std::all_of(module.globals.begin(), module.globals.end(),
                     [&](const Global& each) { return isOld(each.type); }) &&
         std::all_of(module.routines.begin(), module.routines.end(), isOldRoutine) &&
         std::all_of(module.externs.begin(), module.externs.end(), isOldExtern);
}

} // namespace

Module readNative(std::string_view bytes) {
  BodyReader in = moduleEnvelope.open(bytes);
  Module module;
  Loader loader{in};
  transferTables(loader, module);
  const std::string_view code = in.bytes(in.number32("the code's size"), "the code");
  module.codePosition = in.position() - code.size();
  module.code.assign(code.begin(), code.end());
  moduleEnvelope.readSections(in, [&](std::uint64_t tag) {
    if (tag == typesSection) transferTypes(loader, module.types);
    if (tag == localConstantsSection) readLocalConstants(in, module);
    return tag <= localConstantsSection;
  });
  if (in.remaining() != 0) throw Malformed{in.position(), "the file goes on after its code; it is damaged"};
  return module;
}

std::string writeNative(const Module& module) { return writeVersion(module, moduleEnvelope.version); }

std::string contentOf(Module module) {
  module.sources.clear();
  module.lines.clear();
  for (Routine& routine : module.routines) routine.locals.clear();
  // A state that uses nothing new keeps the hash that it had in every release.
  return writeVersion(module, fitsVersion1(module) ? 1 : moduleEnvelope.version);
}

std::uint64_t fingerprintOf(Module module) { return hashBytes(contentOf(std::move(module))); }

} // namespace pxd::detail
