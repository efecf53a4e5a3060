#include "frame/event_arguments.hpp"

#include "support/short_name.hpp"

#include <fmt/core.h>

namespace pxd::detail {

bool fitsAsItIs(const Library& library, const EventArgument& given, Type wanted, const Image& listener) {
  if (given.value != nullptr) return fits(*given.value, wanted, listener.module().types);
  if (!given.type.needsTable())
    return given.type.erased() == wanted.erased() || (given.type == Type::integer && wanted == Type::real);
  return given.source->types.isSame(given.type, listener.types, wanted) &&
         (!listener.types.holdsFunction(wanted) || library.findModule(listener.moduleName)->has(*given.source));
}

std::string explainArgument(const EventArgument& given, Type wanted, const Image& listener) {
  const TypeTable& table = listener.module().types;
  const std::string own = shortName(table.describe(wanted.unnamed()));
  const std::string theirs = shortName(given.value != nullptr    ? describe(*given.value)
                                       : given.source != nullptr ? given.source->module().types.describe(given.type)
                                                                 : pxd::describe(given.type));
  if (own != theirs) return fmt::format("is {}, and the event's is {}", own, theirs);
  const bool isAlike = given.source != nullptr && given.source->types.isSame(given.type, listener.types, wanted);
  return fmt::format(isAlike ? fmt::runtime("is {}, and a function value cannot go to another module")
                             : fmt::runtime("is {}, and the event's has other fields"),
                     own);
}

Result<> copyAsItIs(Heap& heap, const Limits& limits, const EventArgument& given, Type wanted, const Image& listener,
                    Cell* out) {
  if (given.value != nullptr) return fromValue(heap, limits, *given.value, wanted, listener.types, out);
  if (wanted == Type::real && given.type != Type::real) {
    *out = Cell::ofFloat(given.cells->asInt());
  } else if (wanted == Type::boolean) {
    *out = {given.cells->bits != 0 ? 1U : 0U};
  } else {
    share(given.cells, wanted, out);
  }
  return {};
}

} // namespace pxd::detail
