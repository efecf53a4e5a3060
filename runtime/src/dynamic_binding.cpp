// Host functions whose types are known only at run time.

#include "machine.hpp"

#include <fmt/core.h>

namespace pxd {
namespace detail {
namespace {

struct DynamicFunction {
  Extern declaration;
  std::function<Value(Caller&, Ticket, const std::vector<Value>&)> callable;
};

Cell callDynamic(void* function, Turn& turn, const Cell* frame, const std::uint32_t* cells) {
  const auto& [declaration, callable] = *static_cast<DynamicFunction*>(function);
  std::vector<Value> arguments;
  arguments.reserve(declaration.parameters.size());
  for (const Parameter& parameter : declaration.parameters) {
    const Cell argument = frame[cells[arguments.size()]];
    chargeArgument(turn, argument, parameter.type);
    arguments.push_back(toValue(argument, parameter.type));
  }
  Caller caller(turn);
  const Value result = callable(caller, declaration.latent ? ticketOf(turn) : Ticket{turn.instance->id, 0}, arguments);
  if (turn.aborted || declaration.latent || declaration.result == Type::none) return {};

  const Result<Cell> cell = fits(result, declaration.result)
                                ? fromValue(turn.heap, turn.machine.limits, result, declaration.result)
                                : Error{fmt::format("'{}' must return {}, and gave {}", declaration.name,
                                                    pxd::describe(declaration.result), describe(result))};
  if (!cell) {
    turn.fail(cell.error().message);
    return {};
  }
  turn.chargeBytes(weightOf(*cell, declaration.result));
  return *cell;
}

} // namespace
} // namespace detail

Result<> ScriptManager::bindDynamic(const Extern& declaration,
                                    std::function<Value(Caller&, Ticket, const std::vector<Value>&)> callable,
                                    BindOptions options) {
  detail::HostFunction function{
      std::make_shared<detail::DynamicFunction>(detail::DynamicFunction{declaration, std::move(callable)}),
      detail::callDynamic,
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
  return addBinding(declaration.name, std::move(function), std::move(options));
}

} // namespace pxd
