#include "state/task_section.hpp"

#include <pxd/detail/bit_cast.hpp>

#include <set>

namespace pxd::detail {
namespace {

void writeClock(ByteWriter& out, const std::string& module, const Clock& clock) {
  out.text(module);
  for (const std::int64_t number : {clock.since, clock.time, clock.part})
    out.number(static_cast<std::uint64_t>(number));
}

class TaskSectionReader {
public:
  TaskSectionReader(BodyReader& in, ValueReader& values, Capture& capture)
      : in_(in), values_(values), capture_(capture), tasks_(capture.tasks) {
    for (const LoadedModule& module : capture.modules) modules_.insert(module.name);
  }

  void read() {
    for (std::size_t left = in_.count("the modules' clocks"); left > 0; --left) {
      const double scale = readScale();
      auto [module, clock] = readClock();
      clock.rate = Clock::rateOf(scale);
      tasks_.modules[module] = {scale, clock};
    }
    for (std::size_t left = in_.count("the owners' clocks"); left > 0; --left) readOwner();
    for (std::size_t left = in_.count("the instances' notes"); left > 0; --left) readNote();
  }

private:
  std::int64_t readNumber(const char* what, std::int64_t most) {
    return static_cast<std::int64_t>(in_.number(what, static_cast<std::uint64_t>(most)));
  }

  std::uint64_t readEntity() {
    Cell entity{};
    values_.read(Type::entity, &entity);
    return entity.bits;
  }

  double readScale() {
    const auto scale = bitCast<double>(in_.fixed<std::uint64_t>("a time scale"));
    values_.require(scale >= 0 && scale <= Clock::largestScale, "a time scale is out of range");
    return scale;
  }

  std::pair<std::string, Clock> readClock() {
    const std::string module(in_.text("a clock's module"));
    values_.require(modules_.contains(module), "a clock is of a module that does not exist");
    Clock clock;
    clock.since = readNumber("a clock's start", capture_.time);
    clock.time = readNumber("a clock's time", endOfTime);
    clock.part = readNumber("a clock's remainder", Clock::unit - 1);
    return {module, clock};
  }

  void readOwner() {
    TaskState::OwnerClocks owner{readEntity(), readScale(), {}};
    for (std::size_t left = in_.count("an owner's clocks"); left > 0; --left) {
      auto [module, clock] = readClock();
      const auto scaled = tasks_.modules.find(module);
      clock.rate = Clock::rateOf(owner.scale * (scaled != tasks_.modules.end() ? scaled->second.scale : 1));
      owner.clocks[module] = clock;
    }
    if (owner.entity != 0) tasks_.owners.push_back(std::move(owner));
  }

  void readNote() {
    TaskState::Note note{};
    note.position = in_.number32("a note's instance");
    values_.require(note.position < capture_.records.size() &&
                        (tasks_.notes.empty() || note.position > tasks_.notes.back().position),
                    "a note is of no instance, or is out of order");
    const Instance& instance = capture_.records[note.position].instance;
    note.owner = readEntity();
    note.due =
        readNumber("a time on a clock", instance.state == InstanceState::sleeping ? endOfTime + longestSleep : 0);
    note.debt = readNumber("a debt", endOfTime / 4);
    note.debtFrame = in_.number("a debt's frame", capture_.counters.frame);
    values_.require(note.owner == 0 || !instance.isBranch, "a branch has an owner of its own");
    tasks_.notes.push_back(note);
  }

  BodyReader& in_;
  ValueReader& values_;
  const Capture& capture_;
  TaskState& tasks_;
  std::set<std::string> modules_;
};

} // namespace

std::string writeTaskSection(const TaskState& tasks, std::span<const TaskState::Note> notes,
                             std::vector<std::size_t>& entities) {
  ByteWriter out;
  const auto writeEntity = [&](std::uint64_t entity) {
    if (entity != 0) entities.push_back(out.size());
    out.fixed<std::uint64_t>(entity);
  };
  const auto writeScale = [&](double scale) { out.fixed<std::uint64_t>(bitCast<std::uint64_t>(scale)); };
  out.number(tasks.modules.size());
  for (const auto& [name, module] : tasks.modules) {
    writeScale(module.scale);
    writeClock(out, name, module.clock);
  }
  out.number(tasks.owners.size());
  for (const TaskState::OwnerClocks& owner : tasks.owners) {
    writeEntity(owner.entity);
    writeScale(owner.scale);
    out.number(owner.clocks.size());
    for (const auto& [name, clock] : owner.clocks) writeClock(out, name, clock);
  }
  out.number(notes.size());
  for (const TaskState::Note& note : notes) {
    out.number(note.position);
    writeEntity(note.owner);
    out.number(static_cast<std::uint64_t>(note.due));
    out.number(static_cast<std::uint64_t>(note.debt));
    out.number(note.debtFrame);
  }
  return out.take();
}

void readTaskSection(BodyReader& in, ValueReader& values, Capture& capture) {
  TaskSectionReader(in, values, capture).read();
}

} // namespace pxd::detail
