#include "folder.hpp"

#include "../check.hpp"

#include <pxd/assembler.hpp>
#include <pxd/compiler.hpp>

#include <fstream>
#include <sstream>

namespace release {

std::string Folder::read(const std::string& file) const {
  const std::ifstream stream(path_ + "/" + file, std::ios::binary);
  if (!stream) throw std::runtime_error("cannot read " + path_ + "/" + file);
  std::ostringstream bytes;
  bytes << stream.rdbuf();
  return bytes.str();
}

Lines Folder::readLines(const std::string& file) const {
  Lines lines;
  std::istringstream stream(read(file));
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

void Folder::create(const std::string& file, const std::string& bytes) const {
  const std::string path = path_ + "/" + file;
  if (std::ifstream(path)) throw std::runtime_error(path + " exists, and a release's files are never replaced");
  if (!(std::ofstream(path, std::ios::binary) << bytes << std::flush)) throw std::runtime_error("cannot write " + path);
}

void Folder::createLines(const std::string& file, const Lines& lines) const {
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  create(file, text);
}

std::string Folder::build(const Script& script) const {
  const std::string text = read("sources/" + script.source);
  if (script.source.find(".asm") != std::string::npos)
    return must(pxd::writeModule(must(pxd::assemble(text, script.source)), script.format));
  pxd::CompileOptions options;
  options.target = script.format;
  options.readImport = [this](const std::string& path) -> pxd::Result<std::string> { return read("sources/" + path); };
  return must(pxd::writeModule(must(pxd::compile(text, script.source, options)).module, script.format));
}

} // namespace release
