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
    const Cell argument = window[cells[arguments.size()]];
    chargeValue(turn, argument, parameter.type);
    arguments.push_back(toValue(argument, parameter.type));
  }
  Caller caller(turn);
  const Value result = callable(caller, declaration.latent ? ticketOf(turn) : Ticket{turn.instance->id, 0}, arguments);
  if (turn.aborted || declaration.latent || declaration.result == Type::none) return {};

  const Result<Cell> cell = fits(result, declaration.result)
                                ? fromValue(turn.heap, turn.limits, result, declaration.result)
                                : Error{fmt::format("'{}' must return {}, and gave {}", declaration.name,
                                                    pxd::describe(declaration.result), describe(result))};
  if (!cell) {
    turn.fail(cell.error().message);
    return {};
  }
  chargeValue(turn, *cell, declaration.result);
  return *cell;
}

} // namespace

HostFunction makeDynamicFunction(const Extern& declaration, DynamicCallable callable, BindOptions& options) {
  HostFunction function{std::make_shared<DynamicFunction>(DynamicFunction{declaration, std::move(callable)}),
                        callDynamic,
                        {},
                        {declaration.result},
                        declaration.latent};
  const bool takesNames = options.parameters.empty();
  for (const Parameter& parameter : declaration.parameters) {
    function.parameters.push_back({parameter.type});
    if (takesNames)
      options.parameters.push_back(parameter.name.empty() ? fmt::format("arg{}", function.parameters.size())
                                                          : parameter.name);
  }
  return function;
}

} // namespace pxd::detail
