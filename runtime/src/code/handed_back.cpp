#include "code/handed_back.hpp"

namespace pxd::detail {

Type calledTypeBefore(const Code& code, std::uint32_t pc) {
  return code.image->verified.shape(code.stackAt(pc - encodedSize(Opcode::callValue))).top;
}

HandedBack::HandedBack(const Code& function) : image(function.image) {
  add(function.routine->result, function.routine->parameters);
}

HandedBack::HandedBack(const CallSite& site) : image(site.caller->image) {
  if (site.callee != nullptr) {
    add(site.callee->routine->result, site.callee->routine->parameters);
  } else if (const Extern* import = importCalledAt(site)) {
    add(import->result, import->parameters);
  } else if (const Type result = image->module().types.resultOf(calledTypeBefore(*site.caller, site.pc));
             result != Type::none) {
    parts.push_back({result, {}});
  }
}

void HandedBack::add(Type result, const std::vector<Parameter>& parameters) {
  if (result != Type::none) parts.push_back({result, {}});
  for (const Parameter& parameter : parameters) {
    if (parameter.isReference) parts.push_back({parameter.type, parameter.name});
  }
}

bool HandedBack::isLike(const HandedBack& other) const {
  return std::equal(parts.begin(), parts.end(), other.parts.begin(), other.parts.end(), [&](Part own, Part theirs) {
    return own.name == theirs.name &&
           (isAlike(image->module().types, own.type, other.image->module().types, theirs.type) ||
            image->types.isSame(own.type, other.image->types, theirs.type));
  });
}

bool HandedBack::isSame(const HandedBack& other) const {
  return std::equal(parts.begin(), parts.end(), other.parts.begin(), other.parts.end(), [&](Part own, Part theirs) {
    return own.name == theirs.name && image->types.isSame(own.type, other.image->types, theirs.type);
  });
}

const Extern* importCalledAt(const CallSite& site) {
  const Instruction call = site.caller->instructionAt(site.caller->opcodeBefore(site.pc));
  return call.opcode == Opcode::callImport ? &site.caller->image->module().externs[call.operand] : nullptr;
}

} // namespace pxd::detail
