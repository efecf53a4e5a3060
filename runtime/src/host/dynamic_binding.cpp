// Host functions whose types are known only at run time.

#include "host/bindings.hpp"

#include <fmt/core.h>

namespace pxd::detail {
namespace {

struct DynamicFunction {
  Extern declaration;
  DynamicCallable callable;
};

Cell callDynamic(void* function, Turn& turn, const Cell* window, const std::uint32_t* cells) {
  const auto& [declaration, callable] = *static_cast<DynamicFunction*>(function);
  std::vector<Value> arguments;
  arguments.reserve(declaration.parameters.size());
  for (const Parameter& parameter : declaration.parameters) {
    const Cell* argument = window + *cells++;
    const std::size_t index = arguments.size();
    if (!parameter.type.needsTable()) {
      chargeValue(turn, argument[0], parameter.type);
      arguments.push_back(toValue(argument, parameter.type));
    } else if (!admitValue(turn, index, argument[0], {}, arguments.emplace_back())) {
      return {};
    }
  }
  Caller caller(turn);
  const Value result = callable(caller, declaration.latent ? ticketOf(turn) : Ticket{turn.instance->id, 0}, arguments);
  if (turn.aborted || declaration.latent || declaration.result == Type::none) return {};
  return returnAs(turn, result, declaration.result, declaration.name);
}

} // namespace

HostFunction makeDynamicFunction(const Extern& declaration, const TypeTable& types, DynamicCallable callable,
                                 BindOptions& options) {
  const auto described = std::make_shared<const DescribedTable>(types);
  HostFunction function{std::make_shared<DynamicFunction>(DynamicFunction{declaration, std::move(callable)}),
                        callDynamic,
                        {},
                        described->describe(declaration.result),
                        declaration.latent,
                        described};
  const bool takesNames = options.parameters.empty();
  for (const Parameter& parameter : declaration.parameters) {
    function.parameters.push_back(described->describe(parameter.type));
    if (takesNames)
      options.parameters.push_back(parameter.name.empty() ? fmt::format("arg{}", function.parameters.size())
                                                          : parameter.name);
  }
  return function;
}

} // namespace pxd::detail
