#include "reload/following.hpp"

#include "support/short_name.hpp"

#include <pxd/detail/lambda_names.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

const Type anyFunction = Type::of(TypeKind::function);

/// The two records have as many cells.
void swapContents(Cell one, Cell other) {
  Record& first = *one.as<Record>();
  Record& second = *other.as<Record>();
  std::swap_ranges(first.cells(), first.cells() + first.size, second.cells());
  std::swap(first.shape, second.shape);
  std::swap(first.capacity, second.capacity);
}

} // namespace

Following::Route Following::findRoute(Cell function) {
  const Code& old = codeOf(function);
  const VersionMap* versions = mover_.versionsOf(*old.image);
  const Code* edited = versions != nullptr ? versions->counterpartOf(old) : nullptr;
  if (edited == nullptr)
    return {.obstacle = isLambda(old.routine->name) ? "no lambda of the edited code can be recognised as it"
                                                    : "the edited code has no such function"};
  const Image& newest = versions->newest();
  const std::optional<Type> type = newest.types.findAlike(old.image->module().types, typeOfClosure(function));
  if (!type || !fitsFunctionType(newest.module().types, *edited->routine, *type))
    return {.obstacle = "it has other parameters or another result now"};
  const std::span<const Parameter> before = capturesOf(function);
  const std::size_t arguments = old.parameterCount - before.size();
  Route route{.code = edited, .type = *type, .isGuess = versions->isGuessed(old)};
  std::vector<bool> isUsed(before.size());
  for (const Parameter& capture : std::span(edited->routine->parameters).subspan(arguments)) {
    std::uint32_t source = 0;
    while (source < before.size() && (isUsed[source] || before[source].name != capture.name)) ++source;
    const std::optional<Conversion> conversion =
        source < before.size() ? versions->widening(before[source].type, capture.type) : std::nullopt;
    if (!conversion || versions->leavesChangedEnum(before[source].type, capture.type)) break;
    isUsed[source] = true;
    route.captures.push_back({source, *conversion});
  }
  const bool takesAll = route.captures.size() == before.size() && edited->parameterCount == old.parameterCount;
  return takesAll ? route : Route{.obstacle = "it captures other variables now"};
}

/// A new value with the same captures, for the newest code. Empty at a limit.
std::optional<Cell> Following::remake(Cell function, const Route& route) {
  const ModuleTypes& types = route.code->image->types;
  Record& old = *function.as<Record>();
  Record* remade = heap_.allowAllOf([&] { return allocateClosure(heap_, types, route.code->index, route.type); });
  if (remade == nullptr) return std::nullopt;
  for (std::size_t i = 0; i < route.captures.size(); ++i) {
    const std::uint32_t source = route.captures[i].source.value_or(0);
    if (converter_.convert(old.cells() + old.shape->parts[source].cell, route.captures[i].conversion, types,
                           capturesOf(function)[source].name, remade->cells() + remade->shape->parts[i].cell))
      continue;
    release(heap_, Cell::ofPointer(remade), anyFunction);
    return std::nullopt;
  }
  return Cell::ofPointer(remade);
}

void Following::noteStaying(Cell function, std::string_view obstacle) {
  notes_.insert(fmt::format("a stored value of the function '{}' keeps its old code, because {}",
                            shortName(codeOf(function).routine->name), obstacle));
}

void Following::followOne(Cell function) {
  if (!codeOf(function).image->retired) return;
  const std::pair key(&codeOf(function), typeOfClosure(function).entry());
  auto route = routes_.find(key);
  if (route == routes_.end()) route = routes_.emplace(key, findRoute(function)).first;
  const std::optional<Cell> remade = route->second.code != nullptr ? remake(function, route->second) : std::nullopt;
  if (!remade) {
    noteStaying(function, route->second.code == nullptr ? route->second.obstacle : converter_.problem());
    return;
  }
  if (route->second.isGuess) {
    notes_.insert(
        fmt::format("a stored value of the function '{}' is taken for '{}' of the edited code, which is a guess",
                    shortName(codeOf(function).routine->name), shortName(route->second.code->routine->name)));
  }
  swapContents(function, *remade);
  formers_.push_back({retain(function), *remade});
}

/// A captured struct that gains a field makes all that hold it heavier. If one of those then passes a limit, every
/// function value goes back to what it was.
void Following::follow(const std::function<void(const Visit& visit)>& forEachVariable) {
  FunctionValueWalk search;
  forEachVariable([&](Cell value, Type type) { search.walk(value, type, [&](Cell each) { followOne(each); }); });
  const auto weighAll = [&] {
    std::optional<std::string> problem;
    FunctionValueWalk walk;
    forEachVariable([&](Cell value, Type type) {
      walk.walkHolders(value, type, [&](Cell holder, Type holderType) {
        weigh(holder, holderType);
        if (!problem) problem = checkContainer(limits_, holder, holderType);
      });
    });
    return problem;
  };
  if (const std::optional<std::string> problem = formers_.empty() ? std::nullopt : weighAll()) {
    for (const Former& former : formers_) {
      swapContents(former.function, former.content);
      noteStaying(former.function, *problem);
    }
    weighAll();
  } else {
    notes_.merge(converter_.takeNotes());
  }
  for (const Former& former : std::exchange(formers_, {})) {
    release(heap_, former.function, anyFunction);
    release(heap_, former.content, anyFunction);
  }
}

} // namespace pxd::detail
