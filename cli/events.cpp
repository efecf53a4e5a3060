#include "events.hpp"

#include "event_arguments.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/firing.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace cli {
namespace {

using Json = nlohmann::json;

constexpr std::string_view example = R"({"frame": 3, "trigger": "click", "subject": "door"})";

/// Ends a sentence that says what a value must be.
std::string butIs(const Json& json) {
  if (json.is_null()) return ", but is missing";
  return json.is_structured() ? fmt::format(", not an {}", json.type_name()) : ", not " + json.dump();
}

/// What "trigger" can be, and the other keys that go with each.
struct Form {
  std::string_view name;
  pxd::Trigger trigger;
  Event::Action action = Event::fire;
  bool takesArguments = false;
};

constexpr Form forms[] = {{"click", pxd::Trigger::click},
                          {"collide", pxd::Trigger::collide},
                          {"pickup", pxd::Trigger::pickup},
                          {"init", pxd::Trigger::init},
                          {"event", pxd::Trigger::event, Event::fire, true},
                          {"send", pxd::Trigger::event, Event::send, true},
                          {"start", pxd::Trigger::never, Event::start, true},
                          {"stopAll", pxd::Trigger::never, Event::stopAll},
                          {"timeScale", pxd::Trigger::never, Event::timeScale}};

const Form& readForm(const Json& json) {
  const std::string name = json.is_string() ? json.get<std::string>() : "";
  pxd::detail::Suggestion suggestion(name);
  for (const Form& form : forms) {
    if (name == form.name) return form;
    suggestion.consider(form.name);
  }
  throw BadEvent{
      R"("trigger" must be "click", "collide", "pickup", "init", "event", "send", "start", "stopAll" or "timeScale")" +
      butIs(json) + suggestion.hint()};
}

const Json& memberOf(const Json& json, const char* key) {
  static const Json absent;
  return json.contains(key) ? json.at(key) : absent;
}

void checkKeys(const Json& json) {
  if (!json.is_object()) throw BadEvent{fmt::format("it must look like {}", example)};
  for (const auto& entry : json.items()) {
    constexpr std::array<std::string_view, 6> keys{"frame", "trigger", "subject", "arguments", "owner", "scale"};
    if (std::count(keys.begin(), keys.end(), entry.key()) != 0) continue;
    pxd::detail::Suggestion suggestion(entry.key());
    for (const std::string_view key : keys) suggestion.consider(key);
    throw BadEvent{fmt::format("there is no key \"{}\"{}", entry.key(),
                               suggestion.hint("; the keys are frame, trigger, subject, arguments, owner and scale"))};
  }
}

void readOwner(const Json& json, Event& event, ArgumentReader& reader) {
  const Json& owner = memberOf(json, "owner");
  if (event.action == Event::fire && !owner.is_null())
    throw BadEvent{R"("owner" goes only with the triggers "send", "start", "stopAll" and "timeScale")"};
  if ((owner.is_string() && !owner.get_ref<const std::string&>().empty()) || owner.is_number_unsigned())
    event.owner = reader.readEntity(owner, event.action == Event::start ? ArgumentReader::Role::started
                                                                        : ArgumentReader::Role::addressed);
  if (event.owner.id == 0 && (!owner.is_null() || event.action == Event::send || event.action == Event::stopAll))
    throw BadEvent{R"("owner" must be a name such as "goblin", or an entity's number from 1)" + butIs(owner)};
}

void readScale(const Json& json, Event& event) {
  const Json& scale = memberOf(json, "scale");
  if (event.action != Event::timeScale) {
    if (!scale.is_null()) throw BadEvent{R"("scale" goes only with the trigger "timeScale")"};
    return;
  }
  event.scale = scale.is_number() ? scale.get<double>() : -1;
  if (event.scale < 0 || event.scale > 1000)
    throw BadEvent{R"("scale" must be a number from 0 to 1000)" + butIs(scale)};
  if (json.contains("owner") == json.contains("subject"))
    throw BadEvent{R"(a time scale needs either an "owner", or a module's name as its "subject")"};
}

Event readEvent(const Json& json, ArgumentReader& reader) {
  checkKeys(json);
  const double frame = memberOf(json, "frame").is_number() ? json["frame"].get<double>() : -1;
  if (frame < 0 || frame > 1e15 || frame != std::floor(frame))
    throw BadEvent{R"("frame" must be a whole number, 0 or more)" + butIs(memberOf(json, "frame"))};
  const Form& form = readForm(memberOf(json, "trigger"));
  Event event{static_cast<std::uint64_t>(frame), form.trigger, {}, {}, form.action};
  readOwner(json, event, reader);
  readScale(json, event);
  const Json& subject = memberOf(json, "subject");
  if (subject.is_string()) {
    if (event.action == Event::stopAll)
      throw BadEvent{R"("stopAll" stops all scripts of its "owner", and takes no "subject")"};
    event.subject = subject.get<std::string>();
  } else if (event.trigger != pxd::Trigger::init && (event.action < Event::stopAll || event.owner.id == 0)) {
    throw BadEvent{R"("subject" must be a string such as "door")" + butIs(subject)};
  }
  if (!json.contains("arguments")) return event;
  if (!form.takesArguments || !json["arguments"].is_array())
    throw BadEvent{R"("arguments" must be a list, and goes only with the triggers "event", "send" and "start")"};
  for (const Json& argument : json["arguments"])
    event.arguments.push_back(
        reader.read(argument, event.action == Event::start, event.subject, event.arguments.size()));
  return event;
}

/// Spaces from documents become plain ones, except inside strings.
std::string plainSpaces(std::string_view text) {
  std::string plain;
  for (bool inString = false; !text.empty();) {
    const std::size_t space = inString ? 0 : pxd::detail::spaceLength(text);
    const std::size_t length = space > 1 ? space : inString && text[0] == '\\' && text.size() > 1 ? 2 : 1;
    inString = inString != (text[0] == '"');
    plain += space > 1 ? " " : text.substr(0, length);
    text.remove_prefix(length);
  }
  return plain;
}

pxd::Error explainSyntax(const pxd::detail::SourceText& source, const Json::parse_error& error) {
  const std::string_view text = source.text();
  const std::size_t offset = std::min(std::max<std::size_t>(error.byte, 1) - 1, text.size());
  std::string cause = error.what();
  if (const std::size_t dash = cause.find(" - "); dash != std::string::npos) cause.erase(0, dash + 3);
  const std::string_view before = text.substr(0, text.substr(0, offset).find_last_not_of(" \t\n") + 1);
  const std::string_view rest = text.substr(offset);
  if (before.empty() && rest.empty()) {
    cause = fmt::format("the file is empty; it must hold a list, like [{}]", example);
  } else if (before.ends_with(',') && (rest.starts_with(']') || rest.starts_with('}'))) {
    cause = "the last item has a comma after it; remove the comma";
  } else if (rest.starts_with("```")) {
    cause = "``` belongs to Markdown; remove this line";
  } else if (offset < text.size() && (text[offset] == '\'' || static_cast<unsigned char>(text[offset]) > 127)) {
    cause = pxd::detail::explainStrayCharacter(text.substr(offset));
  }
  return pxd::toError({source.diagnose(pxd::Severity::error, offset, 1, "this is not valid JSON: " + cause)});
}

} // namespace

pxd::Result<std::vector<Event>> readEvents(const std::string& path, const std::vector<pxd::VerifiedModule>& modules,
                                           const Warn& warn) {
  const pxd::Result<std::string> bytes = pxd::detail::readFile(path);
  if (!bytes) return bytes.error();
  const pxd::Result<std::string> text = pxd::detail::decodeText(*bytes, path);
  if (!text) return text.error();
  warnOfCodePage(*bytes, path, warn);
  const pxd::detail::SourceText source(path, plainSpaces(*text));
  std::vector<Event> events;
  try {
    const Json list = Json::parse(source.text(), nullptr, true, true);
    if (!list.is_array())
      return pxd::detail::fileError(path, fmt::format("the file must hold a list, like [{}]", example));
    ArgumentReader reader(modules);
    for (const Json& event : list) events.push_back(readEvent(event, reader));
    for (const pxd::Diagnostic& warning : reader.findStrangers(source)) warn(warning);
  } catch (const Json::parse_error& error) {
    return explainSyntax(source, error);
  } catch (const Json::out_of_range&) {
    return pxd::detail::fileError(path, "a number in this file is too large");
  } catch (const BadEvent& bad) {
    return pxd::detail::fileError(path, fmt::format("event {}: {}", events.size() + 1, bad.cause));
  }
  std::stable_sort(events.begin(), events.end(), [](const Event& a, const Event& b) { return a.frame < b.frame; });
  return events;
}

pxd::Result<> perform(const Event& event, pxd::ScriptManager& scripts) {
  const pxd::Arguments arguments(event.arguments);
  switch (event.action) {
  case Event::fire: pxd::observe::fire(scripts, event.trigger, event.subject, arguments); break;
  case Event::send: scripts.send(event.owner, event.subject, arguments); break;
  case Event::stopAll: scripts.stopAll(event.owner); break;
  case Event::timeScale:
    return event.owner.id != 0 ? scripts.setTimeScale(event.owner, event.scale)
                               : scripts.setTimeScale(event.subject, event.scale);
  case Event::start:
    if (const auto started = scripts.start(pxd::Owner(event.owner), std::string_view(event.subject), arguments);
        !started)
      return started.error();
    break;
  }
  return {};
}

} // namespace cli
