// Writing a save, and the state hash, which goes through the state in the same way.

#include "state/task_section.hpp"

#include <pxd/detail/envelope.hpp>
#include <pxd/detail/fingerprint.hpp>

#include <cmath>

namespace pxd::detail {
namespace {

/// Processors differ in the NaN that they make, and no script can tell one from another.
std::uint64_t bitsOfFloat(Cell cell) { return std::isnan(cell.asFloat()) ? 0x7FF8000000000000U : cell.bits; }

/// Small numbers of either sign get short codes.
std::uint32_t zigzag(std::int32_t value) {
  return static_cast<std::uint32_t>(value) << 1 ^ (value < 0 ? UINT32_MAX : 0);
}

/// Such a string is looked up by its address.
bool isLongAndShared(Cell string) { return !mayBeMerged(string, Type::string) && string.as<Counted>()->references > 1; }

/// Goes through the state in file order. A subclass says how code, strings and containers are written.
class StateWriter {
public:
  StateWriter(const LiveState& live, Interpreter& interpreter) : live_(live), interpreter_(interpreter) {}
  virtual ~StateWriter() = default;
  StateWriter(const StateWriter&) = delete;
  StateWriter& operator=(const StateWriter&) = delete;

  std::string write(std::string_view userData) {
    live_.library.dropUnusedCode(live_.store, live_.stacks);
    out_.number(live_.counters.frame);
    out_.number(static_cast<std::uint64_t>(live_.scheduler.now()));
    out_.fixed<std::uint64_t>(live_.counters.random);
    out_.number(live_.counters.lastId);
    out_.number(live_.counters.lastTicket);
    out_.text(userData);
    out_.number(live_.library.modules().size());
    for (const LoadedModule& module : live_.library.modules()) writeModule(module);
    out_.number(live_.store.liveCount());
    live_.store.forEachLive([&](Instance& instance, Position /*position*/) { writeInstance(instance); });
    std::vector<std::uint64_t> backlog;
    for (const std::uint64_t id : live_.scheduler.backlog()) {
      if (live_.store.find(id)) backlog.push_back(id);
    }
    beginBacklog(backlog.size());
    for (const std::uint64_t id : backlog) out_.number(id);
    if (live_.counters.timeRemainder != 0) {
      out_.number(timeRemainderSection);
      out_.number(sizeof(std::uint64_t));
      out_.fixed<std::uint64_t>(static_cast<std::uint64_t>(live_.counters.timeRemainder));
    }
    if (live_.heap->isOverLimit()) noteOverLimit();
    writeContinuedGlobals();
    writeTasks();
    return out_.take();
  }

  /// Where the entities that are not null stand in what `write` gave.
  const std::vector<std::size_t>& entities() const { return entities_; }

protected:
  /// Code stands in one of these two: before the values of all versions, or before those of its own.
  virtual void beginModule(const LoadedModule& /*module*/) {}
  virtual void beginVersion(const Image& /*image*/) {}
  virtual void writeConstants(const Image& image) = 0;
  virtual void beginBacklog(std::size_t size) = 0;
  /// That is no part of the state itself, so it does not count in the hash.
  virtual void noteOverLimit() {}
  virtual void writeString(Cell string) = 0;
  virtual void writeContainer(Cell container, Type type) = 0;

  ByteWriter& out() { return out_; }

  void writeContent(Cell container, Type type) {
    if (type.kind() == TypeKind::function) {
      out_.number(versionOf(codeOf(container)).number);
      out_.number(codeOf(container).index);
    }
    forEachInner(container, type, [&](const Cell* value, Type inner) { writeValue(value, inner); });
  }

  void writeValue(const Cell* value, Type type) {
    const Cell cell = *value;
    switch (type.info().storage) {
    case Storage::nothing: break;
    case Storage::int32: out_.number(zigzag(cell.asInt())); break;
    case Storage::float64:
      for (const Cell part : std::span(value, type.width())) out_.fixed<std::uint64_t>(bitsOfFloat(part));
      break;
    case Storage::engineHandle:
      if (cell.bits != 0) entities_.push_back(out_.size());
      out_.fixed<std::uint64_t>(cell.bits);
      break;
    case Storage::instanceId: out_.number(cell.bits); break;
    case Storage::text: sizeOf(cell) == 0 ? out_.number(emptyValue) : writeString(cell); break;
    case Storage::items:
    case Storage::entries: sizeOf(cell) == 0 ? out_.number(emptyValue) : writeContainer(cell, type); break;
    case Storage::fields:
    case Storage::closure: cell.bits == 0 ? out_.number(emptyValue) : writeContainer(cell, type); break;
    }
  }

private:
  /// The globals of old versions whose values live on, converted, in the newest version's.
  void writeContinuedGlobals() {
    std::vector<std::size_t> numbers;
    const std::vector<LoadedModule>& modules = live_.library.modules();
    for (std::size_t index = 0; index < modules.size(); ++index) {
      const LoadedModule& module = modules[index];
      std::unordered_map<const GlobalSlot*, std::size_t> successors;
      for (std::size_t i = 0; !module.retired.empty() && i < module.image->globals.size(); ++i) {
        for (const std::weak_ptr<GlobalSlot>& earlier : module.image->globals[i]->predecessors)
          successors.emplace(earlier.lock().get(), i);
      }
      for (std::size_t version = 0; !successors.empty() && version < module.retired.size(); ++version) {
        for (std::size_t i = 0; i < module.retired[version]->globals.size(); ++i) {
          const auto found = successors.find(module.retired[version]->globals[i].get());
          if (found == successors.end()) continue;
          numbers.insert(numbers.end(), {index, version, i, found->second});
        }
      }
    }
    if (numbers.empty()) return;
    ByteWriter section;
    section.number(numbers.size() / 4);
    for (const std::size_t number : numbers) section.number(number);
    out_.number(continuedGlobalsSection);
    out_.text(section.take());
  }

  void writeTasks() {
    TaskState tasks;
    tasks.begin(live_.strands);
    if (notes_.empty() && tasks.owners.empty() && tasks.modules.empty()) return;
    std::vector<std::size_t> entities;
    const std::string section = writeTaskSection(tasks, notes_, entities);
    out_.number(tasksSection);
    out_.text(section);
    for (const std::size_t offset : entities) entities_.push_back(out_.size() - section.size() + offset);
  }

  struct Version {
    std::size_t module;
    std::size_t number;
  };

  void writeModule(const LoadedModule& module) {
    out_.text(module.name);
    out_.number(module.retired.size() + 1);
    NumberMap<std::size_t> slots;
    Version version{static_cast<std::size_t>(&module - live_.library.modules().data()), 0};
    module.forEachVersion([&](const Image& image) {
      versions_.emplace(Cell::ofPointer(&image).bits, version);
      ++version.number;
    });
    beginModule(module);
    module.forEachVersion([&](const Image& image) {
      beginVersion(image);
      for (const std::shared_ptr<GlobalSlot>& slot : image.globals) {
        const auto [entry, added] = slots.try_emplace(Cell::ofPointer(slot.get()).bits, slots.size() + 1);
        out_.number(added ? 0 : entry->second);
        if (added) writeValue(slot->cells.data(), slot->type);
      }
      writeConstants(image);
    });
  }

  void writeInstance(Instance& instance) {
    if (instance.carry > 0) interpreter_.makeExact(instance);
    live_.stacks.listActivations(instance, activations_);
    out_.number(instance.id - std::exchange(lastId_, instance.id));
    out_.number(versionOf(*activations_.front().code).module);
    out_.number(instance.opcodes);
    out_.number(static_cast<std::uint64_t>(-std::int64_t{instance.carry}));
    const Strand* strand = live_.strands.find(instance);
    const std::optional<TaskState::Note> note = strand != nullptr ? TaskState::noteOf(*strand, written_) : std::nullopt;
    if (note) notes_.push_back(*note);
    ++written_;
    const InstanceState state = instance.state;
    out_.number((instance.wasPreempted() ? preemptedState : static_cast<std::uint8_t>(state)) +
                (instance.isBranch ? branchState : 0U));
    if (state == InstanceState::waiting) {
      writeValue(&instance.key, Type::string);
    } else if (state == InstanceState::sleeping || state == InstanceState::joining || state == InstanceState::latent) {
      // The time on a sleeper's own clock stands in its note.
      out_.number(note && note->due != 0 ? static_cast<std::uint64_t>(live_.scheduler.now()) + 1 : instance.key.bits);
    }
    if (instance.isBranch) {
      out_.number(instance.id - strand->parent->instance->id);
      out_.number(strand->height);
    }
    out_.number(activations_.size());
    for (const Activation& activation : activations_) {
      out_.number(versionOf(*activation.code).number);
      out_.number(activation.code->index);
      out_.number(activation.pc);
      const auto write = [&](const Cell& cell, Type type) { writeValue(&cell, type); };
      instance.isBranch&&& activation == activations_.data() ? forEachOperand(activation, write)
                                                             : forEachCell(activation, write);
    }
  }

  Version versionOf(const Code& code) const { return versions_.at(Cell::ofPointer(code.image).bits); }

  const LiveState& live_;
  Interpreter& interpreter_;
  ByteWriter out_;
  NumberMap<Version> versions_;
  std::vector<Activation> activations_;
  std::vector<std::size_t> entities_;
  std::uint64_t lastId_ = 0;
  Position written_ = 0;
  std::vector<TaskState::Note> notes_;
};

/// Each short text stands once. Long strings and containers keep their sharing, since that decides when an instance
/// meets its memory limit, and what a change of a container is charged.
class SaveWriter final : public StateWriter {
public:
  using StateWriter::StateWriter;

private:
  /// A function value in any version's global may point into any other.
  void beginModule(const LoadedModule& module) override {
    module.forEachVersion([&](const Image& image) {
      out().text(image.module().origin);
      out().text(*pxd::writeModule(image.verified));
    });
  }

  void beginBacklog(std::size_t size) override { out().number(size); }

  void noteOverLimit() override {
    out().number(overLimitSection);
    out().text({});
  }

  bool writeIfKnown(Cell value) {
    const auto known = byAddress_.find(value.bits);
    if (known != byAddress_.end()) out().number(firstReference + known->second);
    return known != byAddress_.end();
  }

  /// Their texts are in the code.
  void writeConstants(const Image& image) override {
    for (std::size_t i = 0; i < image.constants.size(); ++i) {
      if (longTextOf(image.module().constants[i]).empty() || writeIfKnown(image.constants[i])) continue;
      out().number(newValue);
      byAddress_.emplace(image.constants[i].bits, values_++);
    }
  }

  void writeString(Cell string) override {
    if (mayBeMerged(string, Type::string)) {
      const auto [entry, added] = byText_.try_emplace(textOf(string), values_);
      if (!added) {
        out().number(firstReference + entry->second);
        return;
      }
    } else if (isLongAndShared(string)) {
      if (writeIfKnown(string)) return;
      byAddress_.emplace(string.bits, values_);
    }
    out().number(newValue);
    out().text(textOf(string));
    ++values_;
  }

  void writeContainer(Cell container, Type type) override {
    const bool isShared = container.as<Counted>()->references > 1;
    if (isShared && writeIfKnown(container)) return;
    out().number(newValue);
    if (type.isList() || type.kind() == TypeKind::map) out().number(sizeOf(container));
    writeContent(container, type);
    if (isShared) byAddress_.emplace(container.bits, values_);
    ++values_;
  }

  tsl::robin_map<std::string_view, std::size_t, NameHash> byText_;
  NumberMap<std::size_t> byAddress_;
  std::size_t values_ = 0;
};

/// Writes hashes instead of code, strings and containers, so sharing, paths and line numbers make no difference.
class HashWriter final : public StateWriter {
public:
  using StateWriter::StateWriter;

private:
  void beginVersion(const Image& image) override {
    if (!image.fingerprint) image.fingerprint = fingerprintOf(image.module());
    out().fixed<std::uint64_t>(*image.fingerprint);
  }

  void writeConstants(const Image& /*image*/) override {}

  /// Version 1 has no count here, and a state keeps the hash that it had in every release.
  void beginBacklog(std::size_t /*size*/) override {}

  template <class Compute> void writeHash(Cell value, bool remember, Compute compute) {
    const auto known = remember ? hashes_.find(value.bits) : hashes_.end();
    const std::uint64_t hash = known != hashes_.end() ? known->second : compute();
    if (remember) hashes_.emplace(value.bits, hash);
    out().number(newValue);
    out().fixed<std::uint64_t>(hash);
  }

  void writeString(Cell string) override {
    writeHash(string, isLongAndShared(string), [&] { return hashBytes(textOf(string)); });
  }

  void writeContainer(Cell container, Type type) override {
    writeHash(container, container.as<Counted>()->references > 1, [&] {
      const std::size_t start = out().size();
      writeContent(container, type);
      return out().takeHashFrom(start);
    });
  }

  NumberMap<std::uint64_t> hashes_;
};

} // namespace

std::string writeSave(const LiveState& live, Interpreter& interpreter, const SaveOptions& options) {
  SaveWriter writer(live, interpreter);
  std::string body = writer.write(options.userData);
  // The translator may call the manager, so it is asked only when the walk is over.
  for (std::size_t i = 0; options.translate && i < writer.entities().size(); ++i) {
    const std::size_t offset = writer.entities()[i];
    ByteWriter translated;
    translated.fixed<std::uint64_t>(options.translate({ByteReader(body, offset).fixed<std::uint64_t>("")}).id);
    body.replace(offset, sizeof(std::uint64_t), translated.take());
  }
  return saveEnvelope.seal(body);
}

std::uint64_t hashState(const LiveState& live, Interpreter& interpreter) {
  return hashBytes(HashWriter(live, interpreter).write({}));
}

} // namespace pxd::detail
