// Instances, and the whole state, as JSON.

#include "observe/inspector.hpp"
#include "observe/value_json.hpp"

#include <pxd/detail/text.hpp>
#include <pxd/detail/value_text.hpp>

#include <fmt/core.h>

#include <map>

namespace pxd {
namespace {

using detail::dump;
using detail::Json;
using detail::toValidUtf8;

Json jsonOf(const StackFrame& level) {
  return {{"routine", toValidUtf8(level.routine)},
          {"offset", level.offset},
          {"file", toValidUtf8(level.file)},
          {"line", level.line == 0 ? Json() : Json(level.line)}};
}

/// Writes an object whose last member is a list, and leaves that open. Instances and their levels are written one by
/// one, since a tree of a million would take gigabytes.
void openList(std::string& text, const Json& object, std::string_view key) {
  text += dump(object);
  text.back() = ',';
  text += fmt::format("\"{}\":[", key);
}

void beginItem(std::string& text) {
  if (text.back() != '[') text += ',';
}

/// `extend` adds to the JSON of each level, from the innermost.
template <class Extend> void writeInstance(std::string& text, const InstanceInfo& instance, Extend extend) {
  beginItem(text);
  const bool hasEvent = instance.state == InstanceState::waiting || instance.state == InstanceState::listening;
  Json head = {{"id", instance.handle.id},
               {"module", toValidUtf8(instance.module)},
               {"program", toValidUtf8(instance.program)},
               {"state", toString(instance.state)},
               {"wakeTime", instance.wakeTime ? Json(instance.wakeTime->count()) : Json()},
               {"event", hasEvent ? Json(toValidUtf8(instance.event)) : Json()},
               {"opcodes", instance.opcodes}};
  if (instance.owner.id != 0) head["owner"] = instance.owner.id;
  if (instance.parent) head["parent"] = instance.parent.id;
  if (instance.timeScale != 1) head["timeScale"] = instance.timeScale;
  openList(text, head, "callStack");
  for (const StackFrame& level : instance.callStack) {
    Json json = jsonOf(level);
    extend(json);
    beginItem(text);
    text += dump(json);
  }
  text += "]}";
}

class VariableWriter {
public:
  Json write(const detail::NamedCell& variable, const detail::ModuleTypes& module) {
    const TypeTable& types = module.table();
    const detail::Cells unused{};
    const detail::Cell* cells = variable.cell != nullptr ? variable.cell : unused.data();
    Json json{{"name", toValidUtf8(variable.name)},
              {"type", toString(variable.type)},
              {"value", detail::valueJson(cells, variable.type, module)}};
    if (variable.type.needsTable() || variable.type.innermost().isVector()) {
      std::string text;
      appendText(text, cells, variable.type, module, detail::roomOfValue);
      json["declaredType"] = toValidUtf8(types.toString(variable.type));
      json["text"] = observe::shorten(text, detail::roomOfValue);
    } else if (const TypeEntry* entry = types.entryOf(variable.type)) {
      Json members = membersOf(json["value"], namesOf(*entry));
      json["declaredType"] = toValidUtf8(types.toString(variable.type));
      json["member"] = std::move(members);
    }
    return json;
  }

private:
  using MemberNames = std::map<std::int32_t, std::string>;
  static constexpr std::size_t longestMemberName = 256;

  const MemberNames& namesOf(const TypeEntry& entry) {
    const auto [found, isNew] = names_.try_emplace(&entry);
    if (!isNew) return found->second;
    for (const TypeMember& member : entry.members)
      found->second.try_emplace(member.value, observe::shorten(member.name, longestMemberName));
    return found->second;
  }

  /// In the shape of the value, with null for a number that is no member.
  static Json membersOf(const Json& value, const MemberNames& names) {
    if (value.is_array()) {
      Json items = Json::array();
      for (const Json& item : value) items.push_back(membersOf(item, names));
      return items;
    }
    const auto found = value.is_number() ? names.find(value.get<std::int32_t>()) : names.end();
    return found == names.end() ? Json() : Json(found->second);
  }

  std::map<const TypeEntry*, MemberNames> names_;
};

} // namespace

std::string_view toString(InstanceState state) {
  constexpr std::array<std::string_view, 10> names{"ended",   "ready",  "sleeping", "parked",    "waiting",
                                                   "joining", "latent", "running",  "branching", "listening"};
  return names.at(static_cast<std::size_t>(state));
}

std::string detail::Inspector::instancesJson() const {
  std::string text = "[";
  for (const InstanceInfo& instance : instances({.withBranches = true}))
    writeInstance(text, instance, [](Json& /*level*/) {});
  text += ']';
  return text;
}

std::string detail::Inspector::stateJson(std::uint64_t frame, std::int64_t time, std::uint64_t hash,
                                         std::size_t userDataSize, std::size_t mostInstances) const {
  VariableWriter writer;
  Json modules = Json::array();
  for (const LoadedModule& module : library_.modules()) {
    const Image& image = *module.image;
    Json globals = Json::array();
    for (std::size_t i = 0; i < image.globals.size(); ++i) {
      const Global& global = image.module().globals[i];
      globals.push_back(writer.write({global.name, global.type, image.globals[i]->cells.data()}, image.types));
    }
    modules.push_back({{"name", toValidUtf8(module.name)},
                       {"file", toValidUtf8(image.module().origin)},
                       {"oldVersions", module.retired.size()},
                       {"globals", std::move(globals)}});
  }
  std::string text;
  openList(text,
           {{"kind", "save"},
            {"frame", frame},
            {"time", time},
            {"hash", fmt::format("{:016x}", hash)},
            {"userDataSize", userDataSize},
            {"instanceCount", store_.liveCount() - turns_.strands().branchCount()},
            {"modules", std::move(modules)}},
           "instances");
  std::size_t count = 0;
  const auto write = [&](Instance& instance) {
    if (++count > mostInstances) return;
    const InstanceInfo described = describe(instance, SIZE_MAX);
    Activation activation = stacks_.innermost(instance);
    bool inOpcode = isInOpcode(instance);
    writeInstance(text, described, [&](Json& level) {
      const Image& image = *activation.code->image;
      level["oldCode"] = image.retired;
      Json& variables = level["variables"] = Json::array();
      for (const NamedCell& variable : variablesOf(instance, activation, std::exchange(inOpcode, true)))
        variables.push_back(writer.write(variable, image.types));
      moveToCaller(activation);
    });
  };
  store_.forEachLive([&](Instance& instance, Position /*position*/) {
    if (!instance.isBranch) forEachInTree(instance, true, write);
  });
  text += "]}";
  return text;
}

} // namespace pxd
