// `pxd inspect`. Everything is first stated as JSON, and the text for people is made from that.

#include "console.hpp"
#include "script_files.hpp"

#include <pxd/detail/envelope.hpp>
#include <pxd/detail/files.hpp>
#include <pxd/detail/locations.hpp>
#include <pxd/detail/save_excerpt.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <map>
#include <set>

namespace cli {
namespace {

using OrderedJson = nlohmann::ordered_json;
using pxd::detail::toValidUtf8;

/// More instances than anyone reads are left to `--json`.
constexpr std::size_t mostShown = 100;

OrderedJson describe(const pxd::TypeEntry& entry) {
  OrderedJson members = OrderedJson::array();
  for (const pxd::TypeMember& member : entry.members)
    members.push_back({{"name", toValidUtf8(member.name)}, {"value", member.value}});
  return {{"name", toValidUtf8(entry.name)}, {"members", std::move(members)}};
}

OrderedJson describeStruct(const pxd::TypeEntry& entry, const pxd::TypeTable& types) {
  OrderedJson fields = OrderedJson::array();
  for (const pxd::TypeMember& field : entry.members)
    fields.push_back({{"name", toValidUtf8(field.name)}, {"type", toValidUtf8(types.toString(field.type))}});
  return {{"name", toValidUtf8(entry.name)}, {"fields", std::move(fields)}};
}

std::string signatureOf(const pxd::Routine& routine, const pxd::TypeTable& types) {
  std::string parameters;
  for (const pxd::Parameter& parameter : routine.parameters) {
    parameters +=
        fmt::format("{}{}{}{}{}", parameters.empty() ? "" : ", ", parameter.isReference ? "ref " : "",
                    types.toString(parameter.type.unnamed()), parameter.name.empty() ? "" : " ", parameter.name);
  }
  return toValidUtf8(fmt::format("{} {}({})", routine.isProgram ? "program" : types.toString(routine.result.unnamed()),
                                 routine.name, parameters));
}

/// As scripts declare them, so the two halves of a property are one line.
OrderedJson describeExterns(const pxd::Module& module) {
  std::set<std::string_view> names;
  for (const pxd::Extern& declaration : module.externs) names.insert(declaration.name);
  OrderedJson lines = OrderedJson::array();
  for (pxd::Extern declaration : module.externs) {
    const std::string name = declaration.name;
    const bool isProperty = name.starts_with('.');
    if (isProperty && name.ends_with('=') && names.contains(std::string_view(name).substr(0, name.size() - 1)))
      continue;
    const bool isGetter = isProperty && !name.ends_with('=');
    if (isGetter) declaration.name.erase(0, 1);
    const char* prefix = !isGetter ? "" : names.contains(name + '=') ? "property " : "const property ";
    if (declaration.isImport()) continue;
    lines.push_back(toValidUtf8(prefix + toString(declaration, module.types)));
  }
  return lines;
}

OrderedJson describe(const pxd::Module& module, std::string_view format) {
  OrderedJson json{
      {"kind", "module"}, {"format", format}, {"codeSize", module.code.size()}, {"constants", module.constants.size()}};
  for (const char* list : {"sources", "externs", "globals", "routines", "enums", "structs", "imports"})
    json[list] = OrderedJson::array();
  for (const std::string& source : module.sources) json["sources"].push_back(toValidUtf8(source));
  json["externs"] = describeExterns(module);
  for (const pxd::Extern& each : module.externs) {
    if (each.isImport())
      json["imports"].push_back(toValidUtf8(each.importedName().empty() ? each.module : toString(each, module.types)));
  }
  for (const pxd::TypeEntry& entry : module.types.entries) {
    if (entry.kind == pxd::TypeKind::enumeration) json["enums"].push_back(describe(entry));
    if (entry.kind == pxd::TypeKind::structure) json["structs"].push_back(describeStruct(entry, module.types));
  }
  for (const pxd::Global& global : module.globals) {
    json["globals"].push_back(
        {{"name", toValidUtf8(global.name)}, {"type", toString(global.type)}, {"constant", global.constant}});
    if (module.types.entryOf(global.type) != nullptr)
      json["globals"].back()["declaredType"] = toValidUtf8(module.types.toString(global.type));
  }
  for (const pxd::Routine& routine : module.routines) {
    json["routines"].push_back({{"name", toValidUtf8(routine.name)},
                                {"kind", routine.isProgram ? "program" : "function"},
                                {"signature", signatureOf(routine, module.types)},
                                {"trigger", toString(routine.trigger)},
                                {"subject", toValidUtf8(routine.subject)},
                                {"codeSize", routine.end - routine.start}});
    if (routine.isExported) json["routines"].back()["exported"] = true;
    if (routine.budget != 0) json["routines"].back()["budget"] = routine.budget;
  }
  return json;
}

std::string text(const OrderedJson& json) { return json.is_string() ? json.get<std::string>() : json.dump(); }
void show(const std::string& line) { writeLine(stdout, pxd::detail::printable(line)); }

std::string typeText(const OrderedJson& variable) {
  return text(variable[variable.contains("declaredType") ? "declaredType" : "type"]);
}

/// As scripts spell it: `Mood.calm`, `(Mood) 7`, or a list of those.
std::string enumText(const OrderedJson& value, const OrderedJson& member, std::string_view type) {
  if (value.is_string()) return text(value); // The end of a list that was cut short.
  if (!value.is_array())
    return member.is_null() ? fmt::format("({}) {}", type, text(value)) : fmt::format("{}.{}", type, text(member));
  std::string items;
  for (std::size_t i = 0; i < value.size(); ++i) items += (i == 0 ? "" : ",") + enumText(value[i], member[i], type);
  return "[" + items + "]";
}

std::string valueText(const OrderedJson& variable) {
  constexpr std::size_t longestTypeName = 256;
  if (variable.contains("text")) return text(variable["text"]);
  if (!variable.contains("member")) return variable["value"].dump();
  const std::string type = typeText(variable);
  return enumText(variable["value"], variable["member"], type.substr(0, std::min(type.find('['), longestTypeName)));
}

void showModule(const OrderedJson& module) {
  show(fmt::format("a {} script: {} bytes of code, {} constants", text(module["format"]), text(module["codeSize"]),
                   text(module["constants"])));
  for (const OrderedJson& source : module["sources"]) show("  from " + text(source));
  for (const OrderedJson& enumeration : module["enums"]) {
    std::string members;
    for (const OrderedJson& member : enumeration["members"])
      members += fmt::format("{} {} = {}", members.empty() ? "" : ",", text(member["name"]), text(member["value"]));
    show(fmt::format("  enum {} {{{} }}", text(enumeration["name"]), members));
  }
  for (const OrderedJson& structure : module["structs"]) {
    if (pxd::observe::isInternal(text(structure["name"]))) continue;
    std::string fields;
    for (const OrderedJson& field : structure["fields"])
      fields += fmt::format(" {} {};", text(field["type"]), text(field["name"]));
    show(fmt::format("  struct {} {{{} }}", text(structure["name"]), fields));
  }
  for (const OrderedJson& declaration : module["externs"]) show("  extern " + text(declaration));
  for (const OrderedJson& declaration : module["imports"]) show("  import " + text(declaration));
  for (const OrderedJson& global : module["globals"])
    show(fmt::format("  {}{} {}", global["constant"] == true ? "const " : "", typeText(global), text(global["name"])));
  for (const OrderedJson& routine : module["routines"]) {
    const std::string subject = text(routine["subject"]).empty() ? "" : " " + routine["subject"].dump();
    show((routine.contains("exported") ? "  export " : "  ") + text(routine["signature"]) +
         (routine.contains("budget") ? " budget(" + text(routine["budget"]) + ")" : "") +
         (routine["trigger"] == "never" ? "" : ", on " + text(routine["trigger"]) + subject));
  }
}

/// The compiler keeps each event as a struct with the fields `value1`, `value2` and so on, or counts those that have no
/// values. This gives `(Ada, 40), (Bo, 55)`, or `2 events`.
std::string queueText(const OrderedJson& queue) {
  const OrderedJson& events = queue["value"];
  if (!queue.contains("text")) {
    return events.back().is_string() ? fmt::format("more than {} events", events.size() - 1)
                                     : pxd::detail::plural(events.size(), "event");
  }
  std::string list = text(queue["text"]).substr(1);
  if (list.ends_with(']')) list.pop_back();
  const auto replace = [&](const std::string& part, std::string_view with) {
    for (std::size_t at = list.find(part); at != std::string::npos; at = list.find(part, at + with.size()))
      list.replace(at, part.size(), with);
  };
  const std::string type = typeText(queue);
  replace(type.substr(0, type.rfind('[')) + "(value1: ", "(");
  for (std::size_t value = 2; value <= events[0].size(); ++value) replace(fmt::format(", value{}: ", value), ", ");
  return list;
}

/// Of the compiler's own variables, only a listener's queue is shown. The event's name stands just before that.
void showVariables(const OrderedJson& variables, std::string_view indent) {
  std::string event;
  for (const OrderedJson& variable : variables) {
    const std::string name = text(variable["name"]);
    if (!pxd::observe::isInternal(name)) {
      show(fmt::format("{}{} {} = {}", indent, typeText(variable), name, valueText(variable)));
    } else if (name.starts_with("(name of ")) {
      event = variable["value"].dump();
    } else if (name.starts_with("(queue of ") && variable["value"].is_array() && !variable["value"].empty()) {
      show(fmt::format("{}queued for {}: {}", indent, event, queueText(variable)));
    }
  }
}

/// `indents` has those of the instances so far, so that a branch stands further in than its parent.
void showInstance(const OrderedJson& instance, std::map<std::uint64_t, std::size_t>& indents) {
  constexpr std::size_t deepest = 64;
  const bool isBranch = instance.contains("parent");
  const std::string indent(indents[instance["id"]] = isBranch ? std::min(indents[instance["parent"]] + 2, deepest) : 0,
                           ' ');
  std::string state = text(instance["state"]);
  if (!instance["wakeTime"].is_null()) state += fmt::format(" until {} s", instance["wakeTime"].get<double>() / 1e6);
  if (!instance["event"].is_null()) state += " for " + instance["event"].dump();
  if (instance.contains("owner") && !isBranch) state += ", owned by entity " + text(instance["owner"]);
  if (instance.contains("timeScale") && !isBranch) state += ", at the time scale " + text(instance["timeScale"]);
  show(
      fmt::format("{}{}#{}: {}", indent, isBranch ? "branch" : text(instance["program"]), text(instance["id"]), state));
  for (const OrderedJson& level : instance["callStack"]) {
    const pxd::StackFrame location{text(level["routine"]), level["offset"].get<std::uint32_t>(), text(level["file"]),
                                   level["line"].is_null() ? 0 : level["line"].get<std::uint32_t>()};
    show(indent + "  in " + toString(location) + (level["oldCode"] == true ? ", in old code" : ""));
    showVariables(level["variables"], indent + "    ");
  }
}

void showSave(const std::string& source) {
  const OrderedJson save = OrderedJson::parse(source);
  const auto instances = save["instanceCount"].get<std::size_t>();
  show(fmt::format("a saved game at frame {}, {} s of game time, with {} and {} bytes of the engine's",
                   text(save["frame"]), save["time"].get<double>() / 1e6, pxd::detail::plural(instances, "instance"),
                   text(save["userDataSize"])));
  show("state hash " + text(save["hash"]));
  for (const OrderedJson& module : save["modules"]) {
    const auto old = module["oldVersions"].get<std::size_t>();
    show(fmt::format("module {} ({}){}", text(module["name"]), text(module["file"]),
                     old == 0 ? "" : ", and " + pxd::detail::plural(old, "old version")));
    showVariables(module["globals"], "  ");
  }
  std::map<std::uint64_t, std::size_t> indents;
  std::size_t shown = 0;
  for (const OrderedJson& instance : save["instances"]) {
    showInstance(instance, indents);
    if (!instance.contains("parent")) ++shown;
  }
  if (instances > shown) show(fmt::format("... and {} more, which --json shows", instances - shown));
}

} // namespace

Status inspect(const std::string& file, bool asJson) {
  const pxd::Result<std::string> bytes = pxd::detail::readFile(file);
  if (!bytes) return report(bytes.error());
  if (pxd::detail::saveEnvelope.matches(*bytes)) {
    const pxd::Result<std::string> json = pxd::observe::inspectSaveExcerpt(*bytes, file, asJson ? SIZE_MAX : mostShown);
    if (!json) return report(json.error());
    asJson ? writeLine(stdout, *json) : showSave(*json);
    return success;
  }
  const pxd::Result<pxd::VerifiedModule> module = readScript(file);
  if (!module) return report(module.error());
  const bool isBinary = module->module().codePosition.has_value();
  const OrderedJson json = describe(module->module(), !isBinary                                     ? "text"
                                                      : pxd::detail::moduleEnvelope.matches(*bytes) ? "native"
                                                                                                    : "classic");
  asJson ? writeLine(stdout, json.dump(-1, ' ', true)) : showModule(json);
  return success;
}

} // namespace cli
