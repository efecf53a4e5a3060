// `pxd inspect`. Everything is first stated as JSON, and the text for people is made from that.

#include "script_files.hpp"

#include <pxd/detail/envelope.hpp>
#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace cli {
namespace {

using OrderedJson = nlohmann::ordered_json;
using pxd::detail::toValidUtf8;

/// More instances than anyone reads are left to `--json`.
constexpr std::size_t mostShown = 100;

OrderedJson describe(const pxd::Module& module, std::string_view format) {
  OrderedJson json{
      {"kind", "module"}, {"format", format}, {"codeSize", module.code.size()}, {"constants", module.constants.size()}};
  for (const char* list : {"sources", "externs", "globals", "routines"}) json[list] = OrderedJson::array();
  for (const std::string& source : module.sources) json["sources"].push_back(toValidUtf8(source));
  for (const pxd::Extern& declaration : module.externs) json["externs"].push_back(toValidUtf8(toString(declaration)));
  for (const pxd::Global& global : module.globals)
    json["globals"].push_back(
        {{"name", toValidUtf8(global.name)}, {"type", toString(global.type)}, {"constant", global.constant}});
  for (const pxd::Routine& routine : module.routines) {
    const std::string signature = toValidUtf8(toString(pxd::Extern{routine.name, routine.parameters, routine.result}));
    json["routines"].push_back(
        {{"name", toValidUtf8(routine.name)},
         {"kind", routine.isProgram ? "program" : "function"},
         {"signature", routine.isProgram ? "program" + signature.substr(signature.find(' ')) : signature},
         {"trigger", toString(routine.trigger)},
         {"subject", toValidUtf8(routine.subject)},
         {"codeSize", routine.end - routine.start}});
  }
  return json;
}

std::string text(const OrderedJson& json) { return json.is_string() ? json.get<std::string>() : json.dump(); }
void show(const std::string& line) { fmt::print("{}\n", pxd::detail::printable(line)); }

void showModule(const OrderedJson& module) {
  show(fmt::format("a {} script: {} bytes of code, {} constants", text(module["format"]), text(module["codeSize"]),
                   text(module["constants"])));
  for (const OrderedJson& source : module["sources"]) show("  from " + text(source));
  for (const OrderedJson& declaration : module["externs"]) show("  extern " + text(declaration));
  for (const OrderedJson& global : module["globals"])
    show(fmt::format("  {}{} {}", global["constant"] == true ? "const " : "", text(global["type"]),
                     text(global["name"])));
  for (const OrderedJson& routine : module["routines"]) {
    const std::string subject = text(routine["subject"]).empty() ? "" : " " + routine["subject"].dump();
    show("  " + text(routine["signature"]) +
         (routine["trigger"] == "never" ? "" : ", on " + text(routine["trigger"]) + subject));
  }
}

void showVariables(const OrderedJson& variables, std::string_view indent) {
  for (const OrderedJson& variable : variables)
    show(fmt::format("{}{} {} = {}", indent, text(variable["type"]), text(variable["name"]), variable["value"].dump()));
}

void showInstance(const OrderedJson& instance) {
  std::string state = text(instance["state"]);
  if (!instance["wakeTime"].is_null()) state += fmt::format(" until {} s", instance["wakeTime"].get<double>() / 1e6);
  if (!instance["event"].is_null()) state += " for " + instance["event"].dump();
  show(fmt::format("{}#{}: {}", text(instance["program"]), text(instance["id"]), state));
  for (const OrderedJson& level : instance["callStack"]) {
    const pxd::StackFrame location{text(level["routine"]), level["offset"].get<std::uint32_t>(), text(level["file"]),
                                   level["line"].is_null() ? 0 : level["line"].get<std::uint32_t>()};
    show("  in " + toString(location) + (level["oldCode"] == true ? ", in old code" : ""));
    showVariables(level["variables"], "    ");
  }
}

void showSave(const std::string& source) {
  std::size_t instances = 0;
  const OrderedJson save =
      OrderedJson::parse(source, [&](int depth, OrderedJson::parse_event_t event, const OrderedJson& parsed) {
        return depth != 2 || event != OrderedJson::parse_event_t::object_end || !parsed.contains("callStack") ||
               ++instances <= mostShown;
      });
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
  for (const OrderedJson& instance : save["instances"]) showInstance(instance);
  if (instances > mostShown) show(fmt::format("... and {} more, which --json shows", instances - mostShown));
}

} // namespace

Status inspect(const std::string& file, bool asJson) {
  const pxd::Result<std::string> bytes = pxd::detail::readFile(file);
  if (!bytes) return report(bytes.error());
  if (pxd::detail::saveEnvelope.matches(*bytes)) {
    const pxd::Result<std::string> json = pxd::inspectSave(*bytes, file);
    if (!json) return report(json.error());
    asJson ? fmt::print("{}\n", *json) : showSave(*json);
    return success;
  }
  const pxd::Result<pxd::VerifiedModule> module = readScript(file);
  if (!module) return report(module.error());
  const bool isBinary = module->module().codePosition.has_value();
  const OrderedJson json = describe(module->module(), !isBinary                                     ? "text"
                                                      : pxd::detail::moduleEnvelope.matches(*bytes) ? "native"
                                                                                                    : "classic");
  asJson ? fmt::print("{}\n", json.dump(-1, ' ', true)) : showModule(json);
  return success;
}

} // namespace cli
