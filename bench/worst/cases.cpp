#include "cases.hpp"

#include <filesystem>
#include <fstream>
#include <iterator>
#include <set>
#include <sstream>
#include <stdexcept>

namespace bench {
namespace {

std::string replaced(std::string text, std::string_view word, const std::string& replacement) {
  for (std::size_t at = 0; (at = text.find(word, at)) != std::string::npos; at += replacement.size())
    text.replace(at, word.size(), replacement);
  return text;
}

/// The lines up to the next `----`.
std::vector<std::string> readPart(std::istream& file) {
  std::vector<std::string> lines;
  for (std::string line; std::getline(file, line) && line != "----";) {
    if (!line.empty() && !line.starts_with("//")) lines.push_back(line);
  }
  return lines;
}

/// What the cases of one file share.
struct Pattern {
  WorstCase common;
  std::vector<int> sizes;

  void applySetting(const std::string& line) {
    std::istringstream words(line);
    std::string name;
    words >> name;
    if (name == "language") {
      common.isAssembly = line.ends_with("assembly");
    } else if (name == "frames") {
      words >> common.frames;
    } else if (name == "sizes") {
      sizes.assign(std::istream_iterator<int>(words), {});
    } else {
      throw std::runtime_error("there is no setting '" + name + "'");
    }
  }

  void addCases(const std::string& entry, std::vector<WorstCase>& cases) const {
    const std::size_t arrow = entry.find(" =>");
    if (arrow == std::string::npos) throw std::runtime_error("expected 'title => text', but found '" + entry + "'");
    WorstCase one = common;
    one.title = entry.substr(0, arrow);
    one.text = entry.substr(arrow + 3);
    const std::string script = replaced(common.script, "CASE", one.text);
    for (const int size : script.find("SIZE") != std::string::npos ? sizes : std::vector{0}) {
      one.size = size;
      one.script = replaced(script, "SIZE", std::to_string(size));
      cases.push_back(one);
    }
  }
};

void readFile(const std::filesystem::path& path, std::vector<WorstCase>& cases) {
  std::ifstream file(path);
  Pattern pattern;
  for (const std::string& line : readPart(file)) pattern.applySetting(line);
  for (const std::string& line : readPart(file)) pattern.common.script += line + '\n';
  std::vector<std::string> entries;
  for (const std::string& line : readPart(file)) {
    if (line.starts_with(' ') && !entries.empty()) {
      entries.back() += '\n' + line;
    } else {
      entries.push_back(line);
    }
  }
  if (entries.empty()) throw std::runtime_error(path.string() + " has no cases");
  for (const std::string& entry : entries) pattern.addCases(entry, cases);
}

} // namespace

std::vector<std::string> WorstCase::subjects() const {
  std::istringstream words(title.substr(0, title.find(':')));
  return {std::istream_iterator<std::string>(words), {}};
}

std::string WorstCase::fullScript() const {
  std::string full;
  std::size_t done = 0;
  for (std::size_t open = 0; (open = script.find("<<", done)) != std::string::npos;) {
    const std::size_t space = script.find(' ', open);
    const std::size_t close = script.find(">>", open);
    if (close == std::string::npos || space > close) throw std::runtime_error(title + ": expected <<N text>>");
    full.append(script, done, open - done);
    const std::string part = script.substr(space + 1, close - space - 1);
    const int times = std::stoi(script.substr(open + 2, space - open - 2));
    for (int i = 0; i < times; ++i) full += replaced(part, "#", std::to_string(i));
    done = close + 2;
  }
  return full.append(script, done);
}

std::vector<WorstCase> readWorstCases(const std::string& folder) {
  std::set<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() == ".cases") files.insert(entry.path());
  }
  std::vector<WorstCase> cases;
  for (const std::filesystem::path& file : files) readFile(file, cases);
  return cases;
}

} // namespace bench
