#include "formats/formats.hpp"

#include <pxd/detail/bytes.hpp>
#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace pxd::detail {
namespace {

enum Chunk : std::uint8_t { functionChunk, programChunk, codeChunk, constantsChunk };

Routine readRoutine(ByteReader& in, bool isProgram) {
  const char* what = isProgram ? "a program's header" : "a function's header";
  Routine routine;
  routine.headerPosition = in.position() - 1;
  routine.isProgram = isProgram;
  routine.name = in.zstring(what);
  if (!isProgram) {
    routine.inferParameters = true;
    routine.parameters.resize(in.fixed<std::uint8_t>(what), {Type::integer});
    const auto outputs = in.fixed<std::uint8_t>(what);
    if (outputs > 1) in.fail(fmt::format("function '{}' has {} results, and the most is 1", routine.name, outputs));
    if (outputs == 1) routine.result = Type::integer;
  }
  routine.localLimit = in.fixed<std::uint8_t>(what);
  routine.stackLimit = in.fixed<std::uint16_t>(what);
  if (isProgram) {
    const auto trigger = in.fixed<std::uint8_t>(what);
    routine.trigger = static_cast<Trigger>(trigger);
    if (routine.trigger > Trigger::pickup)
      in.fail(fmt::format("program '{}' has the unknown trigger {}", routine.name, trigger));
    routine.subject = in.zstring(what);
  }
  routine.start = in.fixed<std::uint32_t>(what);
  routine.end = in.fixed<std::uint32_t>(what);
  return routine;
}

void readConstants(ByteReader& in, Module& module) {
  const char* what = "the constants";
  for (auto left = in.fixed<std::uint32_t>(what); left > 0; --left) {
    const auto tag = in.fixed<std::uint8_t>(what);
    if (tag > 1) in.fail(fmt::format("constant {} has the unknown tag {}", module.constants.size(), tag));
    if (tag == 0) {
      module.constants.emplace_back(static_cast<std::int32_t>(in.fixed<std::uint32_t>(what)));
    } else {
      module.constants.emplace_back(std::string(in.zstring(what)));
    }
  }
}

/// Refuses opcodes that the format does not have, and takes each result type from the return opcodes.
void scanCode(Module& module) {
  std::uint64_t scanned = 0;
  for (Routine& routine : module.routines) {
    // Routines that overlap or lie outside the code are left for the verifier to refuse.
    scanned += routine.end - routine.start;
    if (routine.start > routine.end || routine.end > module.code.size() || scanned > module.code.size()) return;
    bool returned = false;
    for (std::uint32_t offset = routine.start; offset < routine.end;) {
      const auto opcode = static_cast<Opcode>(module.code[offset]);
      if (!isClassic(opcode)) {
        throw Malformed{*module.codePosition + offset,
                        fmt::format("in '{}': there is no classic opcode {}", routine.name, module.code[offset])};
      }
      if (opcode == Opcode::areturn && !returned && routine.result != Type::none) routine.result = Type::string;
      returned = returned || opcode == Opcode::ireturn;
      offset += encodedSize(opcode);
    }
  }
}

bool hasZeroByte(std::string_view text) { return text.find('\0') != std::string_view::npos; }
bool isClassicType(Type type) { return type.erased() == Type::integer || type == Type::string; }

void findObstacles(const Module& module, const Routine& routine, std::vector<std::string>& obstacles) {
  const auto refuse = [&](std::string_view what) {
    obstacles.push_back(fmt::format("{} in '{}'", what, routine.name));
  };
  if (routine.isProgram && !routine.parameters.empty()) refuse("program parameters");
  if (routine.budget != 0) refuse("a budget");
  if (routine.isExported) refuse("an export");
  if (routine.trigger == Trigger::event) refuse("an event trigger");
  if (routine.parameters.size() > UINT8_MAX || routine.localLimit > UINT8_MAX) refuse("more than 254 slots");
  if (routine.stackLimit > UINT16_MAX) refuse("a stack of more than 65535 values");
  if (hasZeroByte(routine.name) || hasZeroByte(routine.subject)) refuse("a zero byte in a name");
  std::set<std::string> used;
  for (const Parameter& parameter : routine.parameters) {
    if (parameter.isReference) used.insert("a ref parameter");
    if (!isClassicType(parameter.type)) used.insert("the type " + toString(parameter.type));
  }
  if (routine.result != Type::none && !isClassicType(routine.result))
    used.insert("the type " + toString(routine.result));
  bool returnsString = false;
  forEachInstruction(module, routine, [&](const Instruction& instruction, std::uint32_t, std::uint32_t) {
    const Opcode opcode = instruction.opcode;
    if (!isClassic(opcode)) used.insert(fmt::format("the opcode {}", info(opcode).name));
    returnsString = returnsString || opcode == Opcode::areturn || opcode == Opcode::returnValue;
  });
  if (routine.result == Type::string && !returnsString) refuse("a string result that no areturn shows");
  for (const std::string& what : used) refuse(what);
}

std::vector<std::string> findObstacles(const Module& module) {
  std::vector<std::string> obstacles;
  for (const Extern& declaration : module.externs)
    obstacles.push_back(fmt::format("the extern '{}'", declaration.name));
  for (const Global& global : module.globals) obstacles.push_back(fmt::format("the global '{}'", global.name));
  for (const Routine& routine : module.routines) findObstacles(module, routine, obstacles);
  const auto anyConstant = [&](auto test) {
    return std::any_of(module.constants.begin(), module.constants.end(), test);
  };
  if (anyConstant([](const Constant& constant) { return std::holds_alternative<double>(constant); })) {
    obstacles.emplace_back("float constants");
  }
  if (anyConstant(
          [](const Constant& constant) { return constant.index() == 1 && hasZeroByte(std::get<1>(constant)); })) {
    obstacles.emplace_back("a string with a zero byte");
  }
  return obstacles;
}

void writeRoutine(ByteWriter& out, const Routine& routine) {
  out.fixed<std::uint8_t>(routine.isProgram ? programChunk : functionChunk);
  out.zstring(routine.name);
  if (!routine.isProgram) {
    out.fixed<std::uint8_t>(routine.parameters.size());
    out.fixed<std::uint8_t>(routine.result == Type::none ? 0 : 1);
  }
  out.fixed<std::uint8_t>(routine.localLimit);
  out.fixed<std::uint16_t>(routine.stackLimit);
  if (routine.isProgram) {
    out.fixed<std::uint8_t>(static_cast<std::uint8_t>(routine.trigger));
    out.zstring(routine.subject);
  }
  out.fixed<std::uint32_t>(routine.start);
  out.fixed<std::uint32_t>(routine.end);
}

} // namespace

Module readClassic(std::string_view bytes) {
  ByteReader in(bytes);
  Module module;
  bool hasConstants = false;
  for (;;) {
    const auto chunk = in.fixed<std::uint8_t>("its chunks, before the code");
    if (chunk == codeChunk) break;
    if (chunk > constantsChunk) in.fail(fmt::format("there is no chunk of kind {}; the file is damaged", chunk));
    if (chunk == constantsChunk) {
      if (std::exchange(hasConstants, true)) in.fail("the constants stand twice; the file is damaged");
      readConstants(in, module);
    } else {
      module.routines.push_back(readRoutine(in, chunk == programChunk));
    }
  }
  const auto size = in.fixed<std::uint32_t>("the code's size");
  module.codePosition = in.position();
  const std::string_view code = in.bytes(size, "the code");
  module.code.assign(code.begin(), code.end());
  if (in.remaining() != 0) throw Malformed{in.position(), "the file goes on after its code; it is damaged"};
  scanCode(module);
  return module;
}

Result<std::string> writeClassic(const Module& module) {
  if (const std::vector<std::string> obstacles = findObstacles(module); !obstacles.empty()) {
    Error error = fileError(module.origin, "the classic format cannot hold " + obstacles.front());
    for (std::size_t i = 1; i < obstacles.size(); ++i) {
      error.message += '\n' + fileError(module.origin, "the classic format cannot hold " + obstacles[i]).message;
    }
    return error;
  }
  ByteWriter out;
  for (const Routine& routine : module.routines) writeRoutine(out, routine);
  out.fixed<std::uint8_t>(constantsChunk);
  out.fixed<std::uint32_t>(module.constants.size());
  for (const Constant& constant : module.constants) {
    out.fixed<std::uint8_t>(constant.index());
    if (const auto* text = std::get_if<std::string>(&constant)) {
      out.zstring(*text);
    } else {
      out.fixed<std::uint32_t>(static_cast<std::uint32_t>(std::get<std::int32_t>(constant)));
    }
  }
  out.fixed<std::uint8_t>(codeChunk);
  out.fixed<std::uint32_t>(module.code.size());
  out.bytes(codeBytes(module));
  return out.take();
}

} // namespace pxd::detail
