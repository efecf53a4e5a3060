#include "host/logger.hpp"

#include "host/log_file.hpp"
#include "support/short_name.hpp"

// Nothing here uses fmt: the engine's spdlog may bring another version of it.
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

namespace pxd::detail {
namespace {

/// A logger that adds nothing to our lines. It is not registered, so the engine's own set-up of spdlog is untouched.
std::shared_ptr<spdlog::logger> plainLogger(spdlog::sink_ptr sink) {
  auto logger = std::make_shared<spdlog::logger>("pxd", std::move(sink));
  logger->set_pattern("%v");
  logger->set_level(spdlog::level::trace);
  logger->flush_on(spdlog::level::info);
  return logger;
}

std::uint64_t hashAsShown(std::string_view name, std::uint64_t seed) {
  return name.size() <= longestShownName ? hashBytes(name, seed) : hashBytes(shortName(name), seed);
}

constexpr std::size_t longestMessage = 16384;

static_assert(static_cast<int>(LogLevel::trace) == spdlog::level::trace &&
              static_cast<int>(LogLevel::error) == spdlog::level::err);

} // namespace

void Logger::note(LogLevel level, std::string_view event, std::string message) {
  if (wants(level)) write({level, event}, [&] { return std::move(message); });
}

void Logger::note(LogLevel level, const Instance& instance, std::string_view event, std::string message) {
  const Program& program = programs_[instance.program];
  if (wants(level))
    write({level, event, program.name, instance.id, program.module, instance.program},
          [&] { return std::move(message); });
}

void Logger::note(LogLevel level, const Turn& turn, std::string_view event, std::string message) {
  if (wants(level)) write(headingOf(level, event, turn), [&] { return std::move(message); });
}

bool Logger::admit(const Heading& heading) {
  constexpr std::uint64_t printsForEachWarning = 50;
  constexpr std::uint64_t programsForEachModule = 10;
  const bool isPrint = heading.event == "print";
  if (limits_.logRepeats == unlimited || (heading.level < LogLevel::warning && !isPrint)) return true;
  const std::uint64_t limit = limits_.logRepeats * (isPrint ? printsForEachWarning : 1);
  const std::uint64_t event = hashBytes(heading.event, tableSeed());
  const auto moduleKey = [&] { return hashAsShown(heading.module, event); };
  const std::uint64_t programKey =
      heading.instance != 0 ? event + heading.programIndex : hashAsShown(heading.program, moduleKey());
  const std::uint64_t ofProgram = ofPrograms_[programKey].add(counters_.frame, limit, 1);
  if (ofProgram > 0 && !FloodCount::isWorthTelling(ofProgram)) return false;

  // The line about a program's flood counts too, or thousands of programs could flood the log with those.
  const std::uint64_t ofModule =
      ofModules_[moduleKey()].add(counters_.frame, limit * programsForEachModule, programsForEachModule);
  if (ofModule == 0 && ofProgram > 0) tellOfFlood(heading, ofProgram, {});
  if (FloodCount::isWorthTelling(ofModule))
    tellOfFlood({heading.level, heading.event}, ofModule, " of the module '" + shortName(heading.module) + "'");
  return ofProgram == 0 && ofModule == 0;
}

void Logger::tellOfFlood(const Heading& heading, std::uint64_t withheld, const std::string& whose) {
  if (!wants(heading.level)) return;
  const std::string records = "'" + std::string(heading.event) + "' records" + whose;
  send({heading.level, "repeats", heading.program, heading.instance},
       withheld == 1 ? "further " + records + " are only counted, since the logRepeats limit is reached"
                     : std::to_string(withheld) + " " + records + " have been counted and not shown");
}

void Logger::send(const Heading& heading, std::string message) {
  LogRecord record{heading.level,    counters_.frame, shortName(heading.program),
                   heading.instance, heading.event,   std::move(message)};
  if (record.message.size() > longestMessage) {
    const std::size_t size = record.message.size();
    record.message.resize(longestMessage);
    record.message += "... (" + std::to_string(size) + " bytes in all)";
  }
  if (callback_) {
    waiting_.push_back(std::move(record));
    return;
  }
  if (!logger_) logger_ = plainLogger(std::make_shared<spdlog::sinks::stderr_sink_mt>());
  const std::string line = toString(record, format_);
  logger_->log(static_cast<spdlog::level::level_enum>(record.level), spdlog::string_view_t(line));
}

void Logger::deliverWaiting() {
  if (std::exchange(delivering_, true)) return;
  // Records that the callback causes wait for the next delivery, so that it cannot keep itself going.
  for (const LogRecord& record : std::exchange(waiting_, {})) {
    try {
      callback_(record);
    } catch (...) { // NOLINT(bugprone-empty-catch): a log that fails has nowhere to say so
    }
  }
  delivering_ = false;
}

void Logger::setLogger(std::shared_ptr<spdlog::logger> logger) {
  callback_.set(nullptr);
  logger_ = std::move(logger);
  if (logger_) level_ = std::min(static_cast<LogLevel>(logger_->level()), LogLevel::off);
}

Result<> Logger::setFile(const std::string& path) {
  const Result<std::shared_ptr<LogFile>> file = LogFile::open(path);
  if (!file) return file.error();
  file_ = *file;
  logger_ = plainLogger(*file);
  callback_.set(nullptr);
  return {};
}

Result<> Logger::flushFile() {
  const std::shared_ptr<LogFile> file = file_.lock();
  return file ? file->check() : Result<>();
}

void Logger::setCallback(std::function<void(const LogRecord&)> callback) {
  callback_.set(std::move(callback));
  logger_ = nullptr;
}

} // namespace pxd::detail
