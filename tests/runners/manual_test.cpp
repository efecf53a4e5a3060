// Runs the examples of README.md and docs/. cpp_examples.cmake builds the ones in C++.

#include "support/catch.hpp"
#include "support/command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <sstream>

namespace {

struct Fence {
  std::size_t line = 0;
  test::Lines words; ///< After the backticks.
  std::string text;

  bool startsWith(const test::Lines& first) const {
    return words.size() >= first.size() && std::equal(first.begin(), first.end(), words.begin());
  }
};

std::vector<Fence> fencesOf(const std::string& page) {
  std::vector<Fence> fences;
  std::size_t number = 0;
  bool inside = false;
  for (const std::string& line : test::splitLines(page)) {
    ++number;
    if (!line.starts_with("```")) {
      if (inside) fences.back().text += line + '\n';
      continue;
    }
    inside = !inside;
    if (!inside) continue;
    fences.push_back({number, {}, {}});
    std::istringstream stream(line.substr(3));
    for (std::string word; stream >> word;) fences.back().words.push_back(word);
  }
  return fences;
}

/// Saves a script example in the folder, and gives the command that tries it.
std::string prepareScriptExample(const Fence& fence, const test::TemporaryFolder& folder) {
  const bool source = fence.words[0] == "c";
  std::string file = source ? "example.prg" : "example.asm";
  std::string arguments;
  bool onlyCheck = false;
  for (auto word = fence.words.begin() + (source ? 2 : 1); word != fence.words.end(); ++word) {
    if (word->starts_with("args=")) {
      std::istringstream list(word->substr(5));
      for (std::string argument; std::getline(list, argument, ',');) arguments += " " + test::shellQuoted(argument);
    } else if (word->starts_with("file=")) {
      file = word->substr(5);
      onlyCheck = true;
    } else {
      CHECK(*word == "check");
      onlyCheck = true;
    }
  }
  folder.write(file, fence.text);
  std::string command = (onlyCheck ? "pxd check " : "pxd run ") + test::shellQuoted(file);
  const auto given = [&](std::string_view flag) { return arguments.find(flag) != std::string::npos; };
  if (!onlyCheck && !given("'--frame-ms'")) command += " --frame-ms 16";
  if (!onlyCheck && !given("'--frames'")) command += " --frames 1000";
  return command + arguments;
}

void testPage() {
  const std::filesystem::path page = Catch::getResultCapture().getCurrentTestName();
  const std::vector<Fence> fences = fencesOf(test::readAll(PXD_SOURCE_DIR / page));
  const test::TemporaryFolder folder;
  int programs = 0;
  for (auto fence = fences.begin(); fence != fences.end(); ++fence) {
    INFO(page.string() << ":" << fence->line);
    std::string command;
    if (fence->startsWith({"asm"}) || fence->startsWith({"c", "pxd"})) {
      command = prepareScriptExample(*fence, folder);
    } else if (fence->startsWith({"cpp"}) && fence->text.find("int main") != std::string::npos) {
      command = test::shellQuoted(fmt::format("{}/{}-{}", PXD_EXAMPLE_DIR, page.stem().string(), ++programs));
    } else {
      if (fence->startsWith({"text", "output"})) FAIL_CHECK("this output follows no example that can be run");
      continue;
    }
    const test::Outcome outcome = test::shell(folder, command);
    const std::string output = outcome.out + outcome.err;
    CAPTURE(command, output);
    if (fence + 1 != fences.end() && fence[1].startsWith({"text", "output"})) {
      ++fence;
      CHECK(output == fence->text);
      CHECK(outcome.status <= 1);
    } else {
      CHECK(outcome.status == 0);
    }
  }
}

[[maybe_unused]] const bool pagesRegistered = [] {
  std::set<std::string> pages;
  for (const char* folder : {PXD_SOURCE_DIR, PXD_SOURCE_DIR "/docs"}) {
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      if (entry.path().extension() == ".md")
        pages.insert(entry.path().lexically_relative(PXD_SOURCE_DIR).generic_string());
    }
  }
  for (const std::string& page : pages) {
    REGISTER_TEST_CASE(testPage, page, "[.][manual]");
  }
  return true;
}();

} // namespace

TEST_CASE("the manual's opcode table is that of the code") {
  const test::Lines operands{"none",        "jump",          "slot",           "typedSlot", "slotAmount",
                             "intConstant", "floatConstant", "stringConstant", "function",  "program",
                             "host",        "global",        "type",           "count",     "typeCount",
                             "place",       "update",        "typedFunction"};
  const test::Lines page = test::splitLines(test::readAll(PXD_SOURCE_DIR "/docs/assembly.md"));
  const auto start = std::find(page.begin(), page.end(), "<!-- opcodes -->");
  const test::Lines table(start, std::find(start, page.end(), "<!-- /opcodes -->"));
  constexpr std::size_t headLines = 3;
  CHECK(table.size() == headLines + pxd::opcodeCount);
  for (std::size_t number = 0; number < pxd::opcodeCount; ++number) {
    const pxd::OpcodeInfo& row = pxd::opcodeTable[number];
    REQUIRE(table.at(headLines + number) == fmt::format("| {} | `{}` | {} | {} | {} | {} |", number, row.name,
                                                        operands.at(static_cast<std::size_t>(row.operand)), row.pops,
                                                        row.pushes, row.summary));
  }
}
