#include "frame/mailboxes.hpp"

#include "code/sharing.hpp"
#include "interpret/compounds.hpp"
#include "interpret/place.hpp"
#include "support/short_name.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

Cell* variablesOf(const Listener& listener) { return variablesOf(*listener.strand, *listener.code, listener.height); }

/// A list of ints only counts its events.
std::span<const TypeMember> valuesOf(const Listener& listener) {
  if (!listener.queueType.needsTable()) return {};
  return listener.code->image->module().types.membersOf(listener.queueType.element());
}

} // namespace

bool Delivery::isNamed(Cell name) {
  if (sizeOf(name) != event.size() || event.size() <= longestUnhashedString) return textOf(name) == event;
  toll += tolls::scanning(event.size()) / 16;
  const auto [known, isNew] = longNames.try_emplace(name.bits, false);
  if (isNew) known->second = textOf(name) == event;
  return known->second;
}

Listener Mailboxes::describe(Strand& strand, const Code& code, std::uint32_t height, std::uint32_t opener) {
  const Instruction listen = code.instructionAt(opener);
  return {&strand,
          &code,
          height,
          *code.findCell(listen.operand, Type::string),
          code.cellOf(listen),
          listen.type.erased(),
          listen.opcode == Opcode::listenOnce,
          0};
}

void Mailboxes::add(Listener listener) {
  Listener& added = spare_ != nullptr ? *std::exchange(spare_, spare_->next) = listener : pool_.emplace_back(listener);
  added.hash = hashOf(variablesOf(added)[added.nameCell]);
  added.outer = std::exchange(added.strand->listener, &added);
  added.next = std::exchange(byHash_[added.hash], &added);
  if (added.next != nullptr) added.next->previous = &added;
}

void Mailboxes::removeInnermost(Strand& strand) {
  Listener& listener = *std::exchange(strand.listener, strand.listener->outer);
  if (listener.next != nullptr) listener.next->previous = listener.previous;
  if (listener.previous != nullptr) {
    listener.previous->next = listener.next;
  } else if (listener.next != nullptr) {
    byHash_[listener.hash] = listener.next;
  } else {
    byHash_.erase(listener.hash);
  }
  listener.next = std::exchange(spare_, &listener);
}

void Mailboxes::open(Turn& turn, Strand& strand, const Activation& activation) {
  const Code& code = *activation.code;
  const Listener listener = describe(strand, code, heightOf(*strand.instance, activation), activation.pc);
  Cell* variables = variablesOf(listener);
  const Cell name = activation.window[code.stackBase];
  turn.toll += tolls::region + tolls::scanning(sizeOf(name));
  release(turn, std::exchange(variables[listener.nameCell], name), Type::string);
  release(turn, std::exchange(variables[listener.queueCell], {}), listener.queueType);
  add(listener);
}

void Mailboxes::close(Turn& turn, Strand& strand) {
  const Listener& listener = *strand.listener;
  release(turn, std::exchange(variablesOf(listener)[listener.queueCell], {}), listener.queueType);
  removeInnermost(strand);
}

void Mailboxes::forget(Strand& strand) {
  while (strand.listener != nullptr) removeInnermost(strand);
}

void Mailboxes::refresh(Strand& strand) {
  forget(strand);
  stacks_.listActivations(*strand.instance, activations_);
  std::vector<std::uint32_t> openers;
  for (const Activation& activation : activations_) {
    const VerifiedModule& module = activation.code->image->verified;
    for (std::uint32_t number = activation.code->regionAt(activation.pc).nearestListener; number != 0;
         number = module.region(module.region(number).parent).nearestListener)
      openers.push_back(module.region(number).opener);
    for (; !openers.empty(); openers.pop_back())
      add(describe(strand, *activation.code, heightOf(*strand.instance, activation), openers.back()));
  }
}

void Mailboxes::clear() {
  byHash_ = {};
  pool_.clear();
  spare_ = nullptr;
}

void Mailboxes::deliverToAll(Delivery& delivery) {
  const auto found = byHash_.empty() ? byHash_.end() : byHash_.find(NameHash()(delivery.event));
  for (const Listener* each = found != byHash_.end() ? found->second : nullptr; each != nullptr; each = each->next)
    deliver(*each, delivery);
}

void Mailboxes::deliverTo(const Strand& strand, Delivery& delivery) {
  for (const Listener* each = strand.listener; each != nullptr; each = each->outer) {
    ++delivery.toll;
    deliver(*each, delivery);
  }
}

bool Mailboxes::fits(const Listener& listener, const Delivery& delivery) {
  const Image& image = *listener.code->image;
  const std::span<const TypeMember> values = valuesOf(listener);
  const std::span<const EventArgument> given = delivery.arguments;
  std::size_t i = 0;
  while (i < std::min(values.size(), given.size()) && filler_.canFill(given[i], values[i].type, image)) ++i;
  if (i == values.size() || !log_.wants(LogLevel::warning)) return i == values.size();
  log_.write({LogLevel::warning, "event", {}, 0, image.moduleName}, [&] {
    const std::string reason =
        i == given.size()
            ? fmt::format("it takes {}, and the event has {}", plural(values.size(), "value"), given.size())
            : fmt::format("its value {} {}", i + 1, explainArgument(given[i], values[i].type, image));
    return fmt::format("'{}' is not heard in '{}': {}", shortName(delivery.event),
                       shortName(listener.code->routine->name), reason);
  });
  return false;
}

Cell Mailboxes::makeEntry(Turn& turn, const Listener& listener, const Delivery& delivery) {
  if (!listener.queueType.needsTable()) return {};
  const Image& image = *listener.code->image;
  const std::span<const TypeMember> values = valuesOf(listener);
  const Shape& shape = image.types.shapeOf(listener.queueType.element());
  fields_.assign(shape.cells, {});
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Result<> made =
        filler_.fill(delivery.event, delivery.arguments[i], values[i].type, image, &fields_[shape.parts[i].cell]);
    if (!made) turn.fail(made.error().message);
  }
  return newStruct(turn, shape, fields_.data());
}

void Mailboxes::deliver(const Listener& listener, Delivery& delivery) {
  Strand& strand = *listener.strand;
  Instance& instance = *strand.instance;
  Cell* variables = variablesOf(listener);
  Cell& queue = variables[listener.queueCell];
  if (strand.root->instance->state == InstanceState::ended || !delivery.isNamed(variables[listener.nameCell])) return;
  delivery.toll += tolls::queuing + valuesOf(listener).size();
  if ((listener.hearsOnce && sizeOf(queue) > 0) || !fits(listener, delivery)) return;

  Turn turn(turns_);
  turn.instance = &instance;
  if (sizeOf(queue) >= std::max(turn.limits.queuedEvents, 1U)) {
    turn.fail(
        fmt::format("more '{}' events have come than the queuedEvents limit of {}, before its 'on' could hear them",
                    shortName(delivery.event), turn.limits.queuedEvents));
  } else {
    const Cell entry = makeEntry(turn, listener, delivery);
    Place(turn, &queue, listener.queueType).insert(std::nullopt, &entry);
  }
  delivery.toll += turn.toll;
  if (turn.fault) {
    delivery.failures.emplace_back(instance.id, std::move(*turn.fault));
    return;
  }
  ++delivery.reached;
  if (instance.state == InstanceState::listening && strand.listener == &listener)
    lifecycle_.wake(instance, strand.position, "by its event");
}

} // namespace pxd::detail
