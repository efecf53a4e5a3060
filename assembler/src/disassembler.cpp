#include <pxd/assembler.hpp>
#include <pxd/detail/assembly_directives.hpp>
#include <pxd/detail/listing.hpp>
#include <pxd/detail/module_builder.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <map>

namespace pxd {
namespace {

using detail::literalText;
using detail::nameText;
using detail::typeText;

std::string firstValueText(const TypeTable& types, const Literal& literal, Type type) {
  if (literal.value)
    return type.kind() == TypeKind::function ? nameText(std::get<std::string>(*literal.value))
                                             : literalText(*literal.value);
  const bool isMap = type.kind() == TypeKind::map;
  std::string text;
  for (std::uint32_t i = 0; i < literal.parts.size(); ++i) {
    const Type part = type.isList() ? type.element()
                      : isMap       ? types.membersOf(type)[i % 2].type
                                    : types.fieldType(type, i);
    text += (i == 0 ? "" : isMap && i % 2 == 1 ? ": " : ", ") + firstValueText(types, literal.parts[i], part);
  }
  return "(" + text + ")";
}

std::string parametersText(const TypeTable& types, const std::vector<Parameter>& parameters) {
  std::string text;
  for (const Parameter& parameter : parameters) {
    text += std::string(text.empty() ? "" : ", ") + (parameter.isReference ? "ref " : "") +
            typeText(types, parameter.type) + (parameter.name.empty() ? "" : " " + nameText(parameter.name));
    if (parameter.fallback) text += " = " + firstValueText(types, *parameter.fallback, parameter.type);
  }
  return "(" + text + ")";
}

std::string headerText(const TypeTable& types, const Routine& routine) {
  const std::string name = nameText(routine.name);
  if (routine.isProgram)
    return ".program " + name + (routine.parameters.empty() ? "" : parametersText(types, routine.parameters));
  if (!routine.inferParameters)
    return ".function " + typeText(types, routine.result) + " " + name + parametersText(types, routine.parameters);
  const auto letter = [](Type type) {
    return type == Type::none ? 'V' : type == Type::string ? 'S' : type == Type::boolean ? 'B' : 'I';
  };
  std::string letters;
  for (const Parameter& parameter : routine.parameters) letters.insert(0, 1, letter(parameter.type));
  return fmt::format(".function {}({}){}", name, letters, letter(routine.result));
}

std::string enumMembersText(const TypeEntry& entry) {
  std::string members;
  std::int64_t implied = 0;
  for (const TypeMember& member : entry.members) {
    members += (members.empty() ? "" : ", ") + nameText(member.name);
    if (std::exchange(implied, std::int64_t{member.value} + 1) != member.value)
      members += fmt::format(" = {}", member.value);
  }
  return members;
}

std::string fieldsText(const TypeTable& types, const TypeEntry& entry) {
  std::string text;
  for (const TypeMember& field : entry.members) {
    text += (text.empty() ? "" : ", ") + typeText(types, field.type) + " " + nameText(field.name);
    if (!field.first.isDefault()) text += " = " + firstValueText(types, field.first, field.type);
  }
  return text;
}

/// A map or a function type needs no declaration, but with one it keeps its number.
std::string declarationText(const TypeTable& types, Type type) {
  const TypeEntry& entry = types.entries[type.entry()];
  const std::string name = typeText(types, type);
  if (entry.kind == TypeKind::enumeration) return fmt::format(".enum {}({})\n", name, enumMembersText(entry));
  if (entry.kind == TypeKind::structure) return fmt::format(".struct {}({})\n", name, fieldsText(types, entry));
  return fmt::format(".type {}\n", name);
}

bool usesConstant(Opcode opcode) {
  const Operand operand = info(opcode).operand;
  return (operand >= Operand::intConstant && operand <= Operand::program) || operand == Operand::typedFunction;
}

class Disassembler {
public:
  Disassembler(const Module& module, const SourceLookup& sources) : module_(module), sources_(sources) {}

  std::string run() {
    if (module_.lineAt(0) == nullptr) out_ += ".no_lines\n";
    writeConstants();
    for (std::size_t entry = 0; entry < module_.types.entries.size(); ++entry)
      out_ += declarationText(module_.types, module_.types.typeAt(entry));
    for (const Extern& host : module_.externs) {
      out_ += fmt::format(".extern {}{} {}{}{}\n", host.latent ? "latent " : "", typeText(module_.types, host.result),
                          nameText(host.name), parametersText(module_.types, host.parameters),
                          host.isImport() ? " from " + nameText(host.module) : "");
    }
    for (const Global& global : module_.globals) {
      out_ += fmt::format("{} {} {}", global.constant ? ".const" : ".global", typeText(module_.types, global.type),
                          nameText(global.name));
      if (global.value) out_ += " = " + literalText(*global.value);
      if (!global.initializer.empty()) out_ += " = call " + nameText(global.initializer);
      out_ += '\n';
    }
    for (const Routine& routine : module_.routines) writeRoutine(routine);
    return std::move(out_);
  }

private:
  /// The pool is listed only if assembling the code would not give it back: each constant once, by first use.
  void writeConstants() {
    bool implied = true;
    std::uint32_t used = 0;
    for (const Routine& routine : module_.routines) {
      forEachInstruction(module_, routine, [&](const Instruction& instruction, std::uint32_t, std::uint32_t) {
        if (!usesConstant(instruction.opcode) || instruction.operand < used) return;
        implied = implied && instruction.operand == used++;
      });
    }
    detail::ModuleBuilder pool;
    for (const Constant& constant : module_.constants) {
      pool.appendConstant(constant);
      repeated_.push_back(pool.constant(constant) != repeated_.size());
      implied = implied && !repeated_.back();
    }
    if (implied && used == module_.constants.size()) return;
    for (const Constant& constant : module_.constants) {
      out_ += fmt::format(".constant {} {}\n", toString(typeOf(constant)), literalText(constant));
    }
  }

  void writeRoutine(const Routine& routine) {
    out_ += (out_.empty() ? "" : "\n") + headerText(module_.types, routine) + '\n';
    if (routine.isProgram) {
      const bool subject = routine.trigger > Trigger::init || !routine.subject.empty();
      out_ += fmt::format("  {}{}\n", assembly::triggerDirectives.at(static_cast<std::size_t>(routine.trigger)),
                          subject ? " " + detail::quote(routine.subject) : "");
    }
    if (routine.budget != 0) out_ += fmt::format("  .budget {}\n", routine.budget);
    if (routine.isExported) out_ += "  .export\n";
    out_ += fmt::format("  .limit_locals {}\n  .limit_stack {}\n", routine.localLimit, routine.stackLimit);

    labels_.clear();
    forEachInstruction(module_, routine, [&](const Instruction& instruction, std::uint32_t, std::uint32_t) {
      if (isJump(instruction.opcode)) labels_[instruction.operand] = 0;
    });
    std::size_t count = 0;
    for (auto& label : labels_) label.second = ++count;

    slotNames_.clear();
    for (const Parameter& parameter : routine.parameters) slotNames_.emplace(slotNames_.size() + 1, parameter.name);
    nextLocal_ = 0;
    openLocals_.clear();
    forEachInstruction(module_, routine, [&](const Instruction& instruction, std::uint32_t offset, std::uint32_t) {
      writeMarks(routine, offset);
      writeInstruction(offset, instruction);
    });
    writeMarks(routine, routine.end);
    out_ += routine.isProgram ? ".end_program\n" : ".end_function\n";
  }

  /// The label and the variable names that begin or end at `offset`.
  void writeMarks(const Routine& routine, std::uint32_t offset) {
    const auto closeLocals = [&] {
      while (offset != routine.end && !openLocals_.empty() && openLocals_.begin()->first <= offset) {
        out_ += fmt::format("  .end_local {}\n", openLocals_.begin()->second);
        slotNames_.erase(openLocals_.begin()->second);
        openLocals_.erase(openLocals_.begin());
      }
    };
    closeLocals();
    for (; nextLocal_ < routine.locals.size() && routine.locals[nextLocal_].start <= offset; ++nextLocal_) {
      const LocalName& local = routine.locals[nextLocal_];
      out_ += fmt::format("  .local {} {}{} {}\n", local.slot, local.constant ? "const " : "",
                          typeText(module_.types, local.type), nameText(local.name));
      slotNames_[local.slot] = local.name;
      openLocals_.emplace(local.end, local.slot);
      closeLocals();
    }
    if (const auto label = labels_.find(offset); label != labels_.end()) out_ += fmt::format("L{}:\n", label->second);
  }

  void writeInstruction(std::uint32_t offset, const Instruction& instruction) {
    std::string notes;
    if (const LineEntry* entry = module_.lineAt(offset); entry != nullptr && entry != line_) {
      const std::string& file = module_.sources[entry->file];
      if (line_ == nullptr || line_->file != entry->file) out_ += fmt::format("  .source {}\n", detail::quote(file));
      std::string text = sources_ ? sources_(file, entry->line) : "";
      text.erase(0, text.find_first_not_of(" \t"));
      if (!text.empty()) out_ += fmt::format("  ; {}\n", detail::printable(text, "\t"));
      notes = fmt::format(" @{}", entry->line);
      line_ = entry;
    }
    if (const auto name = slotNames_.find(instruction.operand);
        usesSlot(instruction) && name != slotNames_.end() && !name->second.empty()) {
      notes = fmt::format("{:7} ; {}", notes, detail::printable(name->second));
    }
    const std::string text = instructionText(instruction);
    out_ += notes.empty() ? fmt::format("  {}\n", text) : fmt::format("  {:30}{}\n", text, notes);
  }

  std::string instructionText(const Instruction& instruction) const {
    const std::string_view name = info(instruction.opcode).name;
    if (isJump(instruction.opcode)) return fmt::format("{} L{}", name, labels_.at(instruction.operand));
    if (usesConstant(instruction.opcode) && repeated_[instruction.operand]) {
      const bool hasType = typeOffset(instruction.opcode) != 0;
      return fmt::format("{} {}#{}", name, hasType ? typeText(module_.types, instruction.type) + " " : "",
                         instruction.operand);
    }
    return detail::instructionText(module_, instruction);
  }

  const Module& module_;
  const SourceLookup& sources_;
  std::string out_;
  std::vector<bool> repeated_; ///< By constant: whether an earlier one has its value.
  std::map<std::uint32_t, std::size_t> labels_;
  std::map<std::size_t, std::string> slotNames_;
  std::multimap<std::uint32_t, std::uint32_t> openLocals_; ///< From the offset at which each ends to its slot.
  std::size_t nextLocal_ = 0;
  const LineEntry* line_ = nullptr;
};

} // namespace

std::string disassemble(const VerifiedModule& module, const SourceLookup& sources) {
  return Disassembler(module.module(), sources).run();
}

} // namespace pxd
