#include "support/game.hpp"

#include <pxd/assembler.hpp>
#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <random>

namespace test {
namespace {

template <class T> T valueOf(const pxd::Result<T>& result) {
  if (!result) throw std::runtime_error(result.error().message);
  return *result;
}

} // namespace

pxd::VerifiedModule assembled(std::string_view text) { return valueOf(pxd::assemble(text, "test.asm")); }
std::string bytesOf(const pxd::VerifiedModule& module, pxd::Format format) {
  return valueOf(pxd::writeModule(module, format));
}
std::string readAll(const std::filesystem::path& path) { return valueOf(pxd::detail::readFile(path.string())); }

Lines splitLines(std::string_view text) {
  Lines lines(1);
  for (const char byte : text) {
    if (byte == '\n') {
      lines.emplace_back();
    } else {
      lines.back() += byte;
    }
  }
  return lines;
}

std::string_view withoutTrailingSpace(std::string_view text) {
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

Game::Game(pxd::Tier tier, const pxd::Limits& limits, pxd::Allocator* allocator) : scripts(limits, allocator) {
  scripts.setTier(tier);
  for (int target = 0; target < 5; ++target) {
    scripts.onSetInt(static_cast<pxd::Target>(target), [this, target](std::string_view name, int nr, int value) {
      record(fmt::format("setint {} {} {} {}", target, name, nr, value));
    });
  }
  scripts.onPrint([this](std::string_view text) { record(printed.emplace_back(text)); });
  scripts.onEnd([this](pxd::InstanceHandle /*instance*/, std::string_view program) {
    effects.push_back(fmt::format("{} {}: end", scripts.frame(), program));
  });
  scripts.onFault([this](const pxd::Fault& fault) {
    printed.push_back("fault: " + fault.message);
    effects.push_back(fmt::format("{} {}: fault: {}", scripts.frame(), fault.program, toString(fault)));
  });
  scripts.onLog([this](const pxd::LogRecord& entry) { log.push_back(toString(entry)); });
}

void Game::record(const std::string& effect) {
  effects.push_back(fmt::format("{} {}: {}", scripts.frame(), scripts.currentProgram(), effect));
}

void Game::load(const pxd::VerifiedModule& module, std::string_view name) { valueOf(scripts.load(module, name)); }

void Game::run(int frames) {
  for (int i = 0; i < frames; ++i) scripts.handleScripts(std::chrono::milliseconds(scripts.frame() == 0 ? 0 : 16));
}

void Game::finish() {
  for (int i = 0; i < 10'000 && scripts.nextWakeTime(); ++i) run();
}

TemporaryFolder::TemporaryFolder()
    : path_(std::filesystem::temp_directory_path() / fmt::format("pxd-test-{:x}", std::random_device()())) {
  std::filesystem::create_directories(path_);
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string TemporaryFolder::write(std::string_view name, std::string_view content) const {
  std::filesystem::create_directories((path_ / name).parent_path());
  if (const pxd::Result<> written = pxd::detail::replaceFile(path(name), content); !written)
    throw std::runtime_error(written.error().message);
  return path(name);
}

} // namespace test
