#include "code/handed_back.hpp"

namespace pxd::detail {

Type calledTypeBefore(const Code& code, std::uint32_t pc) {
  return code.image->verified.shape(code.stackAt(pc - encodedSize(Opcode::callValue))).top;
}

HandedBack::HandedBack(const Code& function) : image(function.image) { add(*function.routine); }

HandedBack::HandedBack(const CallSite& site) : image(site.caller->image) {
  if (site.callee != nullptr) {
    add(*site.callee->routine);
  } else if (const Type result = image->module().types.resultOf(calledTypeBefore(*site.caller, site.pc));
             result != Type::none) {
    parts.push_back({result, {}});
  }
}

void HandedBack::add(const Routine& routine) {
  if (routine.result != Type::none) parts.push_back({routine.result, {}});
  for (const Parameter& parameter : routine.parameters) {
    if (parameter.isReference) parts.push_back({parameter.type, parameter.name});
  }
}

bool HandedBack::isLike(const HandedBack& other) const {
  return std::equal(parts.begin(), parts.end(), other.parts.begin(), other.parts.end(), [&](Part own, Part theirs) {
    return own.name == theirs.name &&
           isAlike(image->module().types, own.type, other.image->module().types, theirs.type);
  });
}

} // namespace pxd::detail
